import type { Config } from '../shared/config';
import type { Directives } from '../shared/directives';

/** All that observers know of the library. They only turn DOM events into calls of a callback. */
export interface ObserverHost {
  readonly config: Config;
  readonly directives: Directives;
  readonly signal: AbortSignal;
  /** Whether a visit to this address is ours rather than the browser's. */
  intercepts(url: URL): boolean;
}
