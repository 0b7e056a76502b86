import type { Pair } from './fragments';
import type { SwapRules } from './swap';

export interface EngineRules extends SwapRules {
  /** Whether this is an update of the page that is shown, rather than the way to another. */
  inPlace?: boolean;
  /** A selector for elements that an update must not touch. */
  spared?: string;
}

/**
 * Turns each element of the page into the server's element beside it, and returns them as they now stand in the page.
 * A script runs afterwards only if that very node was moved into the page.
 */
export type Engine = (pairs: Pair[], rules: EngineRules) => Element[];
