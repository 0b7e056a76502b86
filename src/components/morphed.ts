import { traceSources } from './match';
import { Components } from './reconcile';
import { followRecords } from './records';

/** Components in a page that is morphed. */
export class MorphedComponents extends Components {
  override renumber = followRecords;
  override trace = traceSources;
}
