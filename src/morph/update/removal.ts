import { all, parentElementOf, parentOf, remove, within } from '../../shared/dom';
import { place } from '../arrange';
import type { ServerCopy } from './server-copy';

/** Removes copies and all that stands for them in the page, wherever scripts have put it. */
export function removeCopies(copies: Element[], serverCopy: ServerCopy): void {
  const lives = copies.flatMap((copy) => outermost(copy, serverCopy) ?? []);
  const parts = new Set(copies.flatMap((copy) => within(copy, '*')));
  const guests = lives.flatMap((live) => all(live, '*')).filter((each) => !parts.has(serverCopy.get(each) ?? each));
  copies.forEach(remove);
  for (const guest of guests) sendHome(guest, parts, serverCopy);
  lives.forEach(remove);
  for (const part of parts) {
    const stray = serverCopy.shown(part);
    if (stray) remove(stray);
  }
}

/** The element of a copy, with the wrappers that a script made for it alone. */
export function outermost(copy: Element, serverCopy: ServerCopy): Element | undefined {
  const live = serverCopy.shown(copy);
  const home = serverCopy.get(parentOf(copy));
  const isOthers = (element: Element): boolean => !!serverCopy.get(element) && !live?.contains(element);
  let slot = live;
  for (let wrapper = parentElementOf(live); wrapper && wrapper !== home; wrapper = parentElementOf(wrapper)) {
    if (serverCopy.get(wrapper) || holdsAny(wrapper, isOthers)) return live;
    slot = wrapper;
  }
  return parentElementOf(slot) ? slot : live;
}

function holdsAny(parent: Element, test: (element: Element) => boolean): boolean {
  const walker = document.createTreeWalker(parent, NodeFilter.SHOW_ELEMENT);
  while (walker.nextNode()) {
    if (test(walker.currentNode as Element)) return true;
  }
  return false;
}

/** Puts what was dragged into a removed element back where the server has it. */
function sendHome(guest: Element, removed: Set<Element>, serverCopy: ServerCopy): void {
  const copy = serverCopy.get(guest);
  const parent = parentElementOf(copy);
  const home = parent && !removed.has(parent) && serverCopy.shown(parent);
  if (!copy || !home || home.contains(guest)) return;
  const after = serverCopy.shown(copy.nextElementSibling ?? undefined);
  place(home, guest, after && parentOf(after) === home ? after : null);
}
