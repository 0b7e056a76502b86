import { traceSources } from './match';
import { followRecords } from './records';
import { ServedComponents } from './served';

/** Components in a page that is morphed. */
export class MorphedComponents extends ServedComponents {
  override renumber = followRecords;
  override trace = traceSources;
}
