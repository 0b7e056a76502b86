import type { OptionSet, Rules } from '../shared/options';
import type { Boot, Library } from './boot';
import type { Kernel } from './kernel';

/** What a feature says of itself before its code has come. `Config` is its options, and `Api` what it adds to `spx`. */
export interface Manifest<
  Config extends object = object,
  Api extends object = object,
  Early = unknown,
> extends OptionSet<Config> {
  /** The name under which its code is exported. */
  name: string;
  /** The features that it calls, whose code comes along with its own. */
  needs?: readonly string[];
  /** Those of the members that `start` returns which become methods of `spx` and the session. A call brings the code. */
  methods?: readonly string[];
  /** The same, for the session alone. */
  sessionMethods?: readonly string[];
  /** Its options for a visit. A visit that has one waits for the code. */
  visitOptions?: Rules;
  /** A selector of the markup that brings the code: `[spx-frame]`. `spx-` stands for the site's schema. */
  signs?: string;
  /** The elements whose click or submit waits for the code: `[spx-frame] a`. */
  holds?: string;
  /** The fields, forms and containers whose `input` and `change` events wait for it. */
  holdsEdits?: string;
  /** What it keeps in the view of a history entry. An entry that has some after a reload brings the code. */
  viewKey?: string;
  /** The markup that makes every visit from its page wait for the code. */
  holdsVisits?: string;
  /** A header that only its code can honour. A build without the feature has the browser load such a page. */
  header?: string;
  /** Whether these options bring the code. */
  isWanted?(config: Config): unknown;
  /** Members of `spx` that need neither a session nor the code. */
  api?(library: Library): Api;
  /** The part that cannot wait. It runs within `spx()`, and `start` gets what it returns. */
  begin?(boot: Boot, config: Config): Early;
}

/** A part of the library that can be left out. */
export interface Feature<Config extends object = object, Api extends object = object, Early = unknown> extends Manifest<
  Config,
  Api,
  Early
> {
  /**
   * Runs once in each session, after the DOM is ready. What it sets up outside the kernel must end with `kernel.signal`.
   * It must call `kernel.use` and `kernel.tap` before it returns, as that gives them the feature's place in the list.
   */
  start?(kernel: Kernel, config: Config, early: Early): object | void;
  /** In place of `start`: gives the module that exports the whole feature. */
  load?(): Promise<object>;
}

/** Joins a manifest and its code. */
export function defineFeature<Config extends object, Api extends object, Early>(
  manifest: Manifest<Config, Api, Early>,
  start: Feature<Config, Api, Early>['start'],
): Feature<Config, Api, Early> {
  return { ...manifest, start };
}
