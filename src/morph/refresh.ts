import type { Directives } from '../shared/directives';
import { all, idOf, isElement, remove, within } from '../shared/dom';
import {
  arrange,
  childrenOf,
  keepingFocus,
  muteAutofocus,
  OPEN_IN_GROUP,
  place,
  reopen,
  unmoved,
  withAncestors,
} from './arrange';
import { morphAttributes } from './attributes';
import { holds, isEdited, isField, readField, resetField, writeField } from './fields';
import { indexBy, kindOf, match } from './match';
import { applyLeafMode, modeOf } from './modes';
import type { Parser } from './parse';

/** An element as it is now, as the server last sent it, and as the server sends it now. */
export type Versions = [live: Element, base: Element, next: Element];

export interface RefreshRules {
  parser: Parser;
  /** A selector for elements that are not touched. */
  preserved?: string;
  /** A form that takes the server's version, whatever scripts have done to it. */
  submitted?: Element;
}

const IDENTIFIED = '[id],input[name],textarea[name],select[name]';

/**
 * The three-way morph of the same page: what the server changed between `base` and `next` is
 * applied to `live`, and all else stays as it is. `next` is left whole, to be the next base.
 * Returns the root as it now stands in the page.
 */
export function refresh(
  versions: Versions,
  directives: Directives,
  { parser, preserved, submitted }: RefreshRules,
): Element {
  const [liveRoot, , nextRoot] = versions;
  const reply = nextRoot.ownerDocument;
  // Equality does not look into templates.
  const alwaysEntered = withAncestors([...all(nextRoot, 'template'), submitted ?? document]);
  const isUnchanged = (live: Node, base: Node, next: Node): boolean =>
    base.isEqualNode(next) && !alwaysEntered.has(live) && !alwaysEntered.has(next);
  const chosen = all<HTMLInputElement>(liveRoot, 'input[type=radio]:checked').filter(isEdited);
  const focused = withAncestors([document.activeElement ?? document]);
  const leftovers = new Set<Node>();
  const opened: Element[] = [];

  /** The three versions by identity, to follow what moves to another parent. Made before the first such change. */
  let indexes: Map<string, Element>[] | undefined;
  const indexed = (): Map<string, Element>[] =>
    (indexes ??= versions.map((root) => indexBy([root], IDENTIFIED, kindOf)));
  const versionsOf = (element: Element): Versions | undefined => {
    const found = indexed().map((index) => index.get(kindOf(element)));
    return found.every(Boolean) ? (found as Versions) : undefined;
  };

  /** Whether a part of the element may be in that document too. Where none is, the indexes need not be made. */
  const mayBeIn = (source: Document, element: Element): boolean =>
    within(element, IDENTIFIED).some((part) => !idOf(part) || source.getElementById(idOf(part)));

  const discard = (node: Node): void => {
    if (isElement(node) && mayBeIn(reply, node) && within(node, IDENTIFIED).some(versionsOf)) leftovers.add(node);
    else remove(node);
  };

  /** Swaps the parts of an inserted element that the page already had for the live ones. */
  const reclaim = (inserted: Element): void => {
    for (const element of indexes ? within(inserted, IDENTIFIED) : []) {
      const found = element.isConnected && versionsOf(element);
      if (!found || found[0] === element || found[0].contains(element)) continue;
      if (isReplaced(...found)) continue;
      leftovers.delete(found[0]);
      place(element.parentNode!, found[0], element);
      remove(element);
      update(...found);
    }
  };

  /** Takes a node out of the reply, where a copy stands in: only the original has its shadow roots. */
  const take = (next: Node): Node => {
    if (isElement(next) && mayBeIn(document, next)) indexed();
    const copy = next.cloneNode(true);
    next.parentNode?.replaceChild(copy, next);
    if (!isElement(copy)) return next;
    muteAutofocus(next as Element);
    opened.push(...within(next as Element, OPEN_IN_GROUP));
    for (const holder of withAncestors(within(copy, 'template'))) alwaysEntered.add(holder);
    const inReply = indexes?.[2];
    for (const element of inReply ? within(copy, IDENTIFIED) : []) {
      if (inReply!.has(kindOf(element))) inReply!.set(kindOf(element), element);
    }
    return next;
  };

  /** The indexes of the children that changed, where it is plain that none came, went or moved. Most updates are such. */
  const changedInPlace = (current: Node[], before: Node[], after: Node[]): number[] | undefined => {
    if (current.length !== before.length || before.length !== after.length) return;
    const changed: number[] = [];
    const unnamed: number[] = [];
    for (const [i, next] of after.entries()) {
      const [live, base] = [current[i]!, before[i]!];
      if (isUnchanged(live, base, next)) continue;
      const kind = kindOf(next);
      if (kind !== kindOf(base) || kind !== kindOf(live) || isReplaced(live, base, next)) return;
      changed.push(i);
      if ((isElement(next) && idOf(next)) || (isOnlyOfItsName(live, current) && isOnlyOfItsName(base, before)))
        continue;
      // Without an id, a child that differs from its base may be another one.
      if (!live.isEqualNode(base)) return;
      unnamed.push(i);
    }
    // And several changes may be a shift.
    const pick = (nodes: Node[]): Node[] => unnamed.map((i) => nodes[i]!);
    return unnamed.length < 2 || match(pick(after), pick(before)).every((partner, i) => partner === i)
      ? changed
      : undefined;
  };

  const updateChildren = (live: Element, base: Element, next: Element): void => {
    const [current, before, after] = [live, base, next].map(childrenOf) as [Node[], Node[], Node[]];
    const inPlace = changedInPlace(current, before, after);
    if (inPlace) return inPlace.forEach((i) => update(current[i]!, before[i]!, after[i]!));

    const inBase = match(after, before);
    const inLive = match(before, current);
    const served = new Set(inLive);
    const scripted = current.filter((_, i) => !served.has(i));
    const scriptedById = new Map(scripted.filter(isElement).map((element) => [idOf(element), element]));
    const updates: [Node, Node, Node][] = [];
    const inserted: Node[] = [];
    const unwanted = new Set(current.filter((_, i) => served.has(i)));

    const result = after.map((node, i): Node | undefined => {
      const was = before[inBase[i]!];
      // A script may have added ahead of time what the server now sends.
      const anticipated = !was && isElement(node) && idOf(node) ? scriptedById.get(idOf(node)) : undefined;
      const shown = current[inLive[inBase[i]!]!] ?? anticipated;
      const isSettled = shown && was && isUnchanged(shown, was, node);
      if (shown && (isSettled || !was || !isReplaced(shown, was, node))) {
        if (!isSettled) updates.push([shown, was ?? shown.cloneNode(true), node]);
        unwanted.delete(shown);
        return shown;
      }
      if (was && !shown) {
        // A script removed it, or moved it elsewhere.
        if (was.isEqualNode(node)) return;
        const moved = isElement(node) && versionsOf(node);
        if (moved) return void updates.push(moved);
      }
      // New text takes the place of whatever a script made of the old text.
      if (node instanceof Text && node.data.trim()) {
        for (const each of scripted) if (was || (each instanceof Text && !before.length)) unwanted.add(each);
      }
      inserted.push(node);
      return take(node);
    });

    unwanted.forEach(discard);
    const positions = inBase.map((position, i) => (result[i]?.parentNode === live ? position : undefined));
    const pinned = result.findIndex((node) => focused.has(node!));
    const staying = new Set(unmoved(positions, pinned).map((i) => result[i]));
    arrange(live, result.filter(Boolean) as Node[], (node) => staying.has(node));
    for (const each of updates) update(...each);
    inserted.filter(isElement).forEach(reclaim);
  };

  /** Whether the server's change makes it another thing, which no morph can turn it into. */
  const isReplaced = (live: Node, base: Node, next: Node): boolean => {
    if (!isElement(next)) return false;
    const isWhole = next.localName === 'script' || directives.word(next, 'morph') === 'false';
    const isRetyped =
      next.localName === 'input' && next.getAttribute('type') !== (base as Element).getAttribute('type');
    return (isWhole || isRetyped || live.nodeName !== next.nodeName) && !base.isEqualNode(next);
  };

  const update = (live: Node, was: Node, next: Node): void => {
    const base = live === submitted ? live.cloneNode(true) : was;
    if (isUnchanged(live, base, next)) return;
    if (!isElement(live) || !isElement(base) || !isElement(next)) return void (live.nodeValue = next.nodeValue);
    // The next base must not hold a change that was never shown.
    if (preserved && live.closest(preserved)) return void next.parentNode?.replaceChild(base.cloneNode(true), next);
    const mode = modeOf(live, next, directives);
    if (applyLeafMode(mode, live, next)) return;
    const typed = isField(live) && isEdited(live) ? readField(live) : undefined;
    if (mode !== 'children') morphAttributes(live, next, parser, base);
    if (mode === 'attrs') return;
    if (next.localName !== 'template') updateChildren(live, base, next);
    else if (base.innerHTML !== next.innerHTML) contentOf(live).replaceChildren(contentOf(next).cloneNode(true));
    if (!isField(live)) return;
    // What the visitor entered outranks a new default, unless the option is no longer offered.
    if (typed !== undefined) writeField(live, typed);
    if (typed === undefined || !holds(live, typed)) resetField(live);
  };

  let root = liveRoot;
  keepingFocus(() => {
    if (liveRoot !== document.body && isReplaced(...versions)) {
      root = liveRoot.parentNode!.insertBefore(take(nextRoot) as Element, liveRoot);
      leftovers.add(liveRoot);
      reclaim(root);
    } else update(...versions);
    leftovers.forEach(remove);
    reopen(opened);
    // A new default in its group would have taken the visitor's choice away.
    for (const radio of chosen) radio.checked = true;
  });
  return root;
}

function contentOf(template: Element): DocumentFragment {
  return (template as HTMLTemplateElement).content;
}

function isOnlyOfItsName(node: Node, siblings: Node[]): boolean {
  return isElement(node) && !siblings.some((other) => other !== node && other.nodeName === node.nodeName);
}
