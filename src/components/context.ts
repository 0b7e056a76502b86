import type { InstanceContext } from './instance';
import type { Owners } from './owners';
import type { Registry } from './registry';

/** What the parts of one `Components` have in common. */
export interface Context extends InstanceContext {
  readonly owners: Owners;
  readonly registry: Registry;
}
