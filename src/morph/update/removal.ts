import { all, remove, within } from '../../shared/dom';
import { place } from '../arrange';
import type { Twins } from './twins';

/** Removes copies and all that stands for them in the page, wherever scripts have put it. */
export function removeTwins(copies: Element[], twins: Twins): void {
  const lives = copies.flatMap((copy) => outermost(copy, twins) ?? []);
  const parts = new Set(copies.flatMap((copy) => within(copy, '*')));
  const guests = lives.flatMap((live) => all(live, '*')).filter((each) => !parts.has(twins.get(each) ?? each));
  copies.forEach(remove);
  for (const guest of guests) sendHome(guest, parts, twins);
  lives.forEach(remove);
  for (const part of parts) {
    const stray = twins.shown(part);
    if (stray) remove(stray);
  }
}

/** The element of a copy, with the wrappers that a script made for it alone. */
export function outermost(copy: Element, twins: Twins): Element | undefined {
  const live = twins.shown(copy);
  const home = twins.get(copy.parentNode);
  const isOthers = (element: Element): boolean => !!twins.get(element) && !live?.contains(element);
  let seat = live;
  while (seat?.parentElement && seat.parentElement !== home) {
    const wrapper = seat.parentElement;
    if (twins.get(wrapper) || holdsAny(wrapper, isOthers)) return live;
    seat = wrapper;
  }
  return seat?.parentElement ? seat : live;
}

function holdsAny(parent: Element, test: (element: Element) => boolean): boolean {
  const walker = document.createTreeWalker(parent, NodeFilter.SHOW_ELEMENT);
  while (walker.nextNode()) {
    if (test(walker.currentNode as Element)) return true;
  }
  return false;
}

/** Puts what was dragged into a removed element back where the server has it. */
function sendHome(guest: Element, removed: Set<Element>, twins: Twins): void {
  const copy = twins.get(guest);
  const parent = copy?.parentElement;
  const home = parent && !removed.has(parent) && twins.shown(parent);
  if (!copy || !home || home.contains(guest)) return;
  const after = twins.shown(copy.nextElementSibling ?? undefined);
  place(home, guest, after?.parentNode === home ? after : null);
}
