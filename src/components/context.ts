import type { InstanceContext } from './instance';
import type { Owners } from './owners';
import type { Registry } from './registry';

/** What the parts of one `Components` have in common. */
export interface Context extends InstanceContext {
  /** Whether a pass is under way. */
  isBusy: boolean;
  /** The elements that scripts have added, and the texts that hooks have. */
  readonly built: WeakSet<Node>;
  readonly owners: Owners;
  readonly registry: Registry;
}
