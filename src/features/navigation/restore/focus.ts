import type { Memory } from '../../../session';
import { all, idOf } from '../../../shared/dom';
import { numbered } from '../../../shared/numbered';

/** Text fields are left out, as their focus would bring up a phone's keyboard. */
const CONTROLS = 'a[href],button,summary,select,[tabindex],input:read-only';

/** The link or control from which the page was left by keyboard. */
export function focusMemory(): Memory<{ key?: string; isRestored?: boolean } | undefined> {
  return {
    save() {
      const focused = document.activeElement;
      if (!focused?.matches(':focus-visible')) return undefined;
      return { key: controls().find(([, control]) => control === focused)?.[0] };
    },
    restore(saved, { loadedBy }) {
      if (!saved?.key || loadedBy === 'reload') return;
      // Once it is back, the focus is the visitor's to move. It is given again only where it has been dropped.
      if (saved.isRestored && document.activeElement !== document.body) return;
      const control = controls().find(([key]) => key === saved.key)?.[1];
      control?.focus({ preventScroll: true });
      saved.isRestored = control === document.activeElement;
    },
  };
}

function controls(): [string, HTMLElement][] {
  const nameOf = (control: Element): string =>
    idOf(control) || `${control.localName} ${control.getAttribute('href') ?? control.getAttribute('name') ?? ''}`;
  return numbered(all<HTMLElement>(document, CONTROLS), nameOf);
}
