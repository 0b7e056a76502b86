import type { Kernel } from '../../../session';

/** `<details open>` fires `toggle` just after it is parsed. Where that was ahead of its visit, nobody has heard it. */
export function replayToggles(kernel: Kernel): void {
  const missed = new WeakMap<object, Element[]>();
  const note = (event: Event): void => {
    // Chromium drops for good an `ontoggle` that it has been asked to run in an inert document.
    event.stopPropagation();
    missed.get(event.currentTarget as Document)?.push(event.target as Element);
  };
  kernel.tap('parsed', (parsed) => {
    missed.set(parsed, []);
    parsed.addEventListener('toggle', note, true);
  });
  kernel.tap('activated', (visit) => {
    for (const details of missed.get(visit.document ?? {})?.splice(0) ?? []) {
      const hasEntered = details.ownerDocument === document;
      if (hasEntered) details.dispatchEvent(new ToggleEvent('toggle', { oldState: 'closed', newState: 'open' }));
    }
  });
}
