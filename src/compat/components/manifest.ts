import { EarlyComponents } from '../../components/early';
import type { Host } from '../../components/host';
import { Registry } from '../../components/registry';
import type { Slot } from '../../components/slot';
import { componentsMadeBy } from '../../features/navigation/components/manifest';
import { SpxMounter } from './mounter';

export class LastingComponents extends EarlyComponents {
  override readonly rebuilds = false;
  /** The slots that have mounted. */
  readonly mounted: Set<Slot>;

  constructor(host: Host, registry: Registry) {
    const mounted = new Set<Slot>();
    super(host, registry, (...parts) => new SpxMounter(mounted, ...parts));
    this.mounted = mounted;
  }

  /** Instances last for the session. */
  override prune(): void {}
}

/** Takes the place of the built-in feature's. */
export const manifest = componentsMadeBy((host, registry) => new LastingComponents(host, registry));
