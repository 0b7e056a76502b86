import type { Kernel } from '../../../session';
import { listen } from '../../../shared/dom';

/**
 * A script that disables the button of a GET form on submit counts on a new page. Outside the fragments none comes:
 *   <header><form action="/search" onsubmit="event.submitter.disabled = true">
 */
export function enableSearchButtons(kernel: Kernel): void {
  const submitters = new WeakMap<EventTarget, HTMLElement | null>();
  listen('submit', ({ target, submitter }) => target && submitters.set(target, submitter), kernel.signal);
  kernel.tap('afterMorph', ({ element, isUnsafe }, _plan, { roots }) => {
    const button = element && !isUnsafe ? submitters.get(element) : undefined;
    if (element) submitters.delete(element);
    if (button && !roots.some((root) => root.contains(button))) button.removeAttribute('disabled');
  });
}
