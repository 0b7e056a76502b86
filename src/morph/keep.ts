import type { Directives } from '../shared/directives';
import { idOf, matches, parentElementOf } from '../shared/dom';
import { isField } from './fields';
import type { Pair } from './fragments';
import { indexBy } from './match';
import { modeOf } from './modes';
import { TIED_FORM } from './stray-fields';

/** What decides which elements stay on the way to another page. */
export interface KeepRules {
  directives: Directives;
  /** Whether this fragment must get new elements throughout, as a script will bind to them. */
  startsAfresh(pair: Pair): boolean;
  /** A field that is to stay exactly as it is, with its counterpart. */
  typing?: Pair;
  /** With `false`, only the body and what is preserved stay. */
  reuse?: boolean;
}

/** Elements whose state their markup neither shows nor resets. */
const OPAQUE = ['audio', 'video', 'iframe', 'embed', 'object', 'canvas', 'script', 'template', 'dialog'];
/** Fields that the browser has begun to mark as right or wrong. */
export const JUDGED = ':is(:user-valid,:user-invalid)';
/** Elements that load a file. */
const ADDRESSED = ['img', 'source', 'image', 'use', 'link'];
/** Elements that take stock of their children as they enter the page. */
const ENCLOSING = ['select', 'picture', 'audio', 'video'];

const isCustom = ({ localName }: Element): boolean => localName.includes('-');

/** Pairs elements that have the same tag and id, or the same component alias, wherever they stand. */
export function keptByIdentity(pairs: Pair[], rules: KeepRules): Map<Node, Element> {
  const { directives, typing, reuse = true } = rules;
  const component = directives.name('component');
  const selector = `[id]:not([id=""],[id^=${TIED_FORM}]),[${component}*=" as " i]`;
  const keyOf = (element: Element): string => `${element.nodeName} ${idOf(element) || element.getAttribute(component)}`;
  const liveRoots = pairs.map(([live]) => live);
  const current = indexBy(liveRoots, selector, keyOf);
  const kept = new Map<Node, Element>();
  const preserved = new Set<Element>();
  const roots = new Set(pairs.flat());
  const enclosed = new Map([...roots].map((root) => [root, false]));
  const canMove = (live: Element, next: Element): boolean =>
    canKeep(live, next, directives) && !isEnclosed(live, enclosed) && !isEnclosed(next, enclosed);
  for (const pair of current.size ? pairs : []) {
    const afresh = !reuse || rules.startsAfresh(pair);
    for (const [key, next] of indexBy([pair[1]], selector, keyOf)) {
      const live = current.get(key);
      if (!live) continue;
      if (modeOf(live, next, directives) === 'preserve') preserved.add(live);
      else if (afresh || !canMove(live, next)) continue;
      kept.set(next, live);
      current.delete(key);
    }
  }
  // What is preserved stays whole, so nothing is taken out of it.
  for (const [next, live] of kept) if (liesIn(live, preserved)) kept.delete(next);
  if (typing && reuse) keepWithAncestors(typing, kept, roots);
  return kept;
}

/** Keeps a field and what lies between it and the roots, since moving it would end a composition. */
function keepWithAncestors(field: Pair, kept: Map<Node, Element>, roots: Set<Element>): void {
  const taken = new Set([...kept.values(), ...roots]);
  let [live, next]: (Element | null)[] = field;
  while (live && next?.localName === live.localName && !taken.has(live) && !kept.has(next)) {
    kept.set(next, live);
    live = parentElementOf(live);
    next = parentElementOf(next);
  }
}

function liesIn(element: Element, ancestors: Set<Element>): boolean {
  const parent = parentElementOf(element);
  return !!parent && ancestors.size > 0 && (ancestors.has(parent) || liesIn(parent, ancestors));
}

/** `known` has the answer for the children of some parents, and gains more, so that no path is climbed twice. */
function isEnclosed(element: Element, known: Map<Element, boolean>): boolean {
  const parent = parentElementOf(element);
  if (!parent) return false;
  const answer =
    known.get(parent) ?? (ENCLOSING.includes(parent.localName) || isCustom(parent) || isEnclosed(parent, known));
  known.set(parent, answer);
  return answer;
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
  if (OPAQUE.includes(localName) || isCustom(element)) return true;
  if (element.shadowRoot || matches(element, '[popover],[is]')) return true;
  // The same relative address may mean another file on the new page.
  const isRelative = (name: string): boolean => !/^(\/|#|[a-z]+:)/i.test(element.getAttribute(name) ?? '/');
  return ADDRESSED.includes(localName) && ['src', 'srcset', 'href'].some(isRelative);
}
