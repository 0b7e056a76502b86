import type { Renumbering } from './reconcile';
import { ServedComponents } from './served';

/** Components that mount before the code for morphs has come. */
export class EarlyComponents extends ServedComponents {
  /** The slots of the first page, until that code gives them their records. */
  firstPass: Renumbering | undefined;

  /** Whether one mounts again where a swap has taken away what it built. */
  readonly rebuilds: boolean = true;

  override renumber = (renumbering: Renumbering): void => {
    // By then the visitor may be on another page.
    const { directives, page, signal } = renumbering.host;
    this.firstPass ??= { ...renumbering, host: { directives, page, signal } };
  };
}
