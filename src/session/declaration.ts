import type { OptionSet, Rules } from '../shared/options';

/** The part of a manifest that the loader reads: what is the feature's own, and what brings its code. */
export interface Declaration<Config extends object = object> extends OptionSet<Config> {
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
  /** In place of `start`: gives the module that exports the whole feature. */
  load?(): Promise<object>;
}
