import type { Visit } from '../../session';
import { within } from '../../shared/dom';

/** Honours `autofocus` in the reply to a visit, unless the visitor has moved on to something else. */
export function focusNewField(changed: Element[], { element, submitter }: Visit): void {
  const focused = document.activeElement;
  if (focused !== document.body && focused !== element && focused !== submitter) return;
  changed.flatMap((root) => within<HTMLElement>(root, '[autofocus]'))[0]?.focus();
}
