import type { Parser } from '../morph/parse';
import type { Singletons } from '../shared/singletons';
import type { Kernel } from './kernel';
import type { OptionSet } from './options';

/** What outlives a session: there is one for each `createSpx`. */
export interface Library {
  /** The kernel of the session that is running, if any. */
  readonly kernel: Kernel | undefined;
  readonly parser: Parser;
  readonly singletons: Singletons;
}

/** A part of the library that can be left out. `Config` is its options, and `Api` what it adds to `spx`. */
export interface Feature<Config extends object = object, Api extends object = object> extends OptionSet<Config> {
  /** The name under which it is exported. Features start in the order of their names. */
  name: string;
  /** The features that it calls, which come along with it. */
  needs?: Feature[];
  /** The methods that `start` returns. On `spx` they throw until there is a session. */
  methods?: readonly string[];
  /** Members of `spx` that need no session. */
  api?(library: Library): Partial<Api>;
  /**
   * Runs within each call of `spx()`, when the DOM may not be ready. What it returns becomes part of the session.
   * Whatever it sets up outside the kernel must end with `kernel.signal`.
   */
  start?(kernel: Kernel, config: Config, library: Library): Partial<Api> | void;
}
