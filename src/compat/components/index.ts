import { MorphedComponents } from '../../components/records';
import type { Slot } from '../../components/slot';
import { messagesOf } from '../../features/contract';
import { componentsRunBy } from '../../mounting/feature';
import { followVisits } from '../../mounting/visits';
import { unmountBeforeMorphs } from './leaving';
import { SpxMounter } from './mounter';

class LastingComponents extends MorphedComponents {
  /** Instances last for the session. */
  override prune(): void {}
}

/** Takes the place of the built-in feature of this name. */
export const components = componentsRunBy((kernel, host, registry) => {
  const mounted = new Set<Slot>();
  const running = new LastingComponents(host, registry, (...parts) => new SpxMounter(mounted, ...parts));
  followVisits(kernel, running, messagesOf(kernel));
  unmountBeforeMorphs(kernel, mounted);
  return running;
});
