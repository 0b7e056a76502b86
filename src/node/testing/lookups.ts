import type { Components } from '../../components/reconcile';
import main from '../../entries';
import alone from '../../entries/components';
import { onAbort } from '../../shared/timing';

/** Has `spx.live` and `spx.component` find these components, until the signal aborts. */
export function answerLookups(components: Components, signal: AbortSignal): void {
  for (const spx of [main, alone]) {
    const { live, component } = spx;
    Object.assign(spx, { live: components.live.bind(components), component: components.first.bind(components) });
    onAbort(signal, () => Object.assign(spx, { live, component }));
  }
}
