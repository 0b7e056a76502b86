import type { DirectiveReader } from '../shared/directives';
import type { Log } from '../shared/log';
import type { Page } from '../shared/page';

/** All that components know of the library around them. */
export interface Host {
  readonly directives: DirectiveReader;
  readonly log: Log;
  /** The page being shown. */
  readonly page: Page;
  /** Aborts on `disconnect`. */
  readonly signal: AbortSignal;
}
