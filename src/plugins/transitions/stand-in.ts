import type { Session } from '../../entries';
import { all, remove } from '../../shared/dom';
import { onAbort } from '../../shared/timing';

/** A lifeless copy of a fragment, pinned where the visitor saw the original. */
export interface StandIn {
  copy: HTMLElement;
  scroll: ScrollToOptions;
}

export function createStandIn({ directives }: Session, original: HTMLElement): StandIn {
  const copy = original.cloneNode(true) as HTMLElement;
  const { top, left, width, height } = original.getBoundingClientRect();
  for (const name of copy.getAttributeNames()) {
    if (name.startsWith(directives.prefix || directives.name('component'))) copy.removeAttribute(name);
  }
  // It must not join a radio group or a form, load a frame, or play.
  for (const name of ['name', 'form', 'autoplay', 'srcdoc']) {
    for (const element of all(copy, `[${name}]`)) element.removeAttribute(name);
  }
  for (const frame of all(copy, 'iframe')) frame.removeAttribute('src');
  copy.setAttribute(directives.name('ignore'), '');
  copy.inert = true;
  copy.classList.add('spx-old');
  copy.style.cssText += `;position:fixed;box-sizing:border-box;margin:0;top:${top}px;left:${left}px;width:${width}px;height:${height}px`;
  return { copy, scroll: { left: original.scrollLeft, top: original.scrollTop, behavior: 'instant' } };
}

/** Puts the copy into the page, beside the new fragment, until the signal aborts. */
export function showStandIn({ copy, scroll }: StandIn, fragment: Element, signal: AbortSignal): void {
  // Coming second, the copy is not the one that is found by id.
  fragment.after(copy);
  copy.scrollTo(scroll);
  onAbort(signal, () => remove(copy));
}
