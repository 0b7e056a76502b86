import type { Morphed } from '../shared/morphed';
import type { SourceOf } from './match';
import { Components, type Renumbering } from './reconcile';
import type { Slot } from './slot';

/** The first page counts as a swap that brought news. */
const FIRST_PAGE: Morphed = { roots: [], kind: 'swap', fresh: true };

/** Components whose markup the server may send again. The entry without navigation has no use for any of this. */
export abstract class ServedComponents extends Components {
  abstract renumber: (renumbering: Renumbering) => void;

  override flush(morphed = this.mounter.page ? undefined : FIRST_PAGE): void {
    super.flush(morphed);
  }

  /** Forgets all saved state. On the next `flush`, mounted instances go back to what the server sent. */
  reset(): void {
    this.mounter.saved.clear();
    this.mounter.isReset = true;
  }

  protected override placeSlots(slots: Slot[], sourceOf: SourceOf, morphed: Morphed): void {
    this.renumber({ slots, sourceOf, morphed, mounter: this.mounter, host: this.inspection.context.host });
  }
}
