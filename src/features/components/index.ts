import { MorphedComponents } from '../../components/records';
import { componentsRunBy, type ComponentsFeature } from '../../mounting/feature';
import { followVisits } from '../../mounting/visits';
import { messagesOf } from '../contract';

/** Classes bound with `spx-component`, which outlive each morph. */
export const components: ComponentsFeature = /* @__PURE__ */ componentsRunBy((kernel, host, registry) => {
  const running = new MorphedComponents(host, registry);
  followVisits(kernel, running, messagesOf(kernel));
  return running;
});
