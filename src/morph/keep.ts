import type { Directives } from '../shared/directives';
import { idOf, matches } from '../shared/dom';
import { isField } from './fields';
import type { Pair } from './fragments';
import { indexBy } from './match';
import { modeOf } from './modes';

/** What decides which elements stay on the way to another page. */
export interface KeepRules {
  directives: Directives;
  /** Whether this fragment must get new elements throughout, as a script will bind to them. */
  startsAfresh(pair: Pair): boolean;
  /** A field that is to stay exactly as it is, with its counterpart. */
  typing?: Pair;
}

/** Elements whose state their markup neither shows nor resets, custom elements among them. */
const OPAQUE = /^(audio|video|iframe|embed|object|canvas|script|template|dialog)$|-/;
/** Fields that the browser has begun to mark as right or wrong. */
export const JUDGED = ':is(:user-valid,:user-invalid)';
const ADDRESSED = /^(img|source|image|use|link)$/;

/** Pairs elements that have the same tag and id, or the same component alias, wherever they stand. */
export function keptByIdentity(pairs: Pair[], { directives, typing, startsAfresh }: KeepRules): Map<Node, Element> {
  const component = directives.name('component');
  const selector = `[id]:not([id=""]),[${component}*=" as " i]`;
  const keyOf = (element: Element): string => `${element.nodeName} ${idOf(element) || element.getAttribute(component)}`;
  const current = indexBy(
    pairs.map(([live]) => live),
    selector,
    keyOf,
  );
  const kept = new Map<Node, Element>();
  const preserved: Element[] = [];
  for (const pair of current.size ? pairs : []) {
    const afresh = startsAfresh(pair);
    for (const [key, next] of indexBy([pair[1]], selector, keyOf)) {
      const live = current.get(key);
      if (!live) continue;
      const isPreserved = modeOf(live, next, directives) === 'preserve';
      if (
        !isPreserved &&
        (afresh || !canKeep(live, next, directives) || isEnclosed(live, pairs) || isEnclosed(next, pairs))
      )
        continue;
      if (isPreserved) preserved.push(live);
      kept.set(next, live);
      current.delete(key);
    }
  }
  // What is preserved stays whole, so nothing is taken out of it.
  for (const [next, live] of kept) {
    if (preserved.some((whole) => whole !== live && whole.contains(live))) kept.delete(next);
  }
  // The field's ancestors stay too, since moving it would end a composition.
  const claimed = new Set(kept.values());
  let [live, next]: (Element | null)[] = typing ?? [];
  while (
    live &&
    next?.localName === live.localName &&
    !claimed.has(live) &&
    !kept.has(next) &&
    !pairs.flat().includes(live)
  ) {
    kept.set(next, live);
    [live, next] = [live.parentElement, next.parentElement];
  }
  return kept;
}

/** Whether it lies in an element that takes stock of its children as it enters the page. */
function isEnclosed({ parentElement: parent }: Element, pairs: Pair[]): boolean {
  if (!parent || pairs.some((pair) => pair.includes(parent))) return false;
  return /^(select|picture|audio|video)$|-/.test(parent.localName) || isEnclosed(parent, pairs);
}

export function canKeep(live: Element, next: Element, directives: Directives): boolean {
  const mode = modeOf(live, next, directives);
  if (mode) return mode !== 'false';
  // An image shows its old file until the new one is there, and no method takes back `:user-invalid`.
  if (live.localName === 'img' && !live.isEqualNode(next)) return false;
  if (isField(live) && live !== document.activeElement && live.matches(JUDGED)) return false;
  return live.getAttribute('type') === next.getAttribute('type') && !isOpaque(live) && !isOpaque(next);
}

export function isOpaque(element: Element): boolean {
  const { localName } = element;
  if (OPAQUE.test(localName) || element.shadowRoot || matches(element, '[popover],[is]')) return true;
  // The same relative address may mean another file on the new page.
  const isRelative = (name: string): boolean => !/^(\/|#|[a-z]+:)/i.test(element.getAttribute(name) ?? '/');
  return ADDRESSED.test(localName) && ['src', 'srcset', 'href'].some(isRelative);
}
