// How one view of a page differs from another.
import { kindOf, pairUp } from './pairs';
import type { Item, Listener } from './protocol';

export type Kind = 'start' | 'mistake' | 'address' | 'error' | 'lost-listener' | 'piled-listener' | 'content' | 'head';

export interface Difference {
  kind: Kind;
  /** The position of the element in the expected page, such as `/0/0/1/`. */
  path: string;
  /** What about the element differs. With `path`, it is the same for this difference in each run. */
  aspect: string;
  /** The position of an element that is missing. */
  gone?: string;
  element?: string;
  script?: string;
  message: string;
}

interface Place {
  kind: 'content' | 'head';
  path: string;
  element: string;
  /** The nearest ancestor that has an id or a class. */
  landmark: string;
}

/** These come once for a page, so a listener that is missing or left over does nothing. */
const LOAD_EVENTS = /^(DOMContentLoaded|readystatechange|load|error|pageshow|pagehide|unload)$/;
/** Widgets number their ids with a counter, which goes on from page to page. */
const NUMBERED = /^(id|for|aria-(controls|owns|labelledby|describedby|activedescendant)|data-[\w-]*id)$/;
const QUOTE_LENGTH = 80;

export function compareTrees(expected: Item, actual: Item): Difference[] {
  return [...compare(expected, actual, { kind: 'content', path: '/', element: 'window', landmark: '' })];
}

function* compare(expected: Item, actual: Item, place: Place): Generator<Difference> {
  const { kind, path, element } = place;
  const differs = (aspect: string, message: string): Difference => ({ kind, path, element, aspect, message });
  if (expected.text !== actual.text) yield differs('text', `The text is ${contrast(expected.text, actual.text)}.`);
  for (const name of Object.keys({ ...expected.attributes, ...actual.attributes })) {
    const [right, found] = [expected.attributes[name], actual.attributes[name]];
    const isSame = NUMBERED.test(name) ? withoutNumbers(right) === withoutNumbers(found) : right === found;
    if (!isSame) yield differs(`@${name}`, `The attribute ${name} is ${contrast(right, found)}.`);
  }
  yield* compareListeners(expected.listeners, actual.listeners, place);
  yield* compareChildren(expected, actual, place);
}

function* compareChildren(expected: Item, actual: Item, parent: Place): Generator<Difference> {
  const pairs = pairUp(expected.children, actual.children);
  const about = (child: Item, { kind, element }: Place, message: string): Difference => {
    const excerpt = child.excerpt ? ` Its text starts with "${child.excerpt}".` : '';
    return {
      kind,
      path: parent.path,
      aspect: kindOf(child),
      element,
      script: scriptIn(child),
      message: message + excerpt,
    };
  };
  for (const [index, child] of expected.children.entries()) {
    const place = placeOf(child, index, parent);
    const match = pairs.get(child);
    if (!match) {
      yield { ...about(child, place, 'The element is missing.'), gone: place.path };
      continue;
    }
    if (child.isVisible !== match.isVisible && expected.isVisible === actual.isVisible) {
      const message = `The element is ${match.isVisible ? 'shown' : 'hidden'}, and after a full load it is not.`;
      yield { ...about(child, place, message), path: place.path, aspect: 'visibility' };
    }
    yield* compare(child, match, place);
  }
  const paired = new Set(pairs.values());
  for (const child of actual.children.filter((each) => !paired.has(each))) {
    yield about(child, placeOf(child, 0, parent), 'The element is not there after a full load.');
  }
  const isReordered = expected.children.some((child, index) => pairs.get(child) !== actual.children[index]);
  const isComplete = pairs.size === expected.children.length && pairs.size === actual.children.length;
  if (isReordered && isComplete && parent.kind === 'content') {
    const { kind, path, element } = parent;
    yield { kind, path, element, aspect: 'order', message: 'Its children are in another order.' };
  }
}

function* compareListeners(expected: Listener[], actual: Listener[], { path, element }: Place): Generator<Difference> {
  for (const type of new Set([...expected, ...actual].map((listener) => listener.type))) {
    if (LOAD_EVENTS.test(type)) continue;
    const right = expected.filter((listener) => listener.type === type);
    const found = actual.filter((listener) => listener.type === type);
    const count = (list: Listener[], { identity }: Listener): number =>
      list.filter((listener) => listener.identity === identity).length;
    const common = { path, element, aspect: `on ${type}` };
    if (found.length < right.length) {
      const script = right.find((each) => each.script && count(found, each) < count(right, each))?.script;
      yield { ...common, kind: 'lost-listener', script, message: `A "${type}" listener of a full load is missing.` };
    }
    const piled = found.filter((each) => count(found, each) > Math.max(1, count(right, each)));
    if (found.length > right.length && piled[0]) {
      const message = `The same "${type}" listener is there more often than after a full load.`;
      yield { ...common, kind: 'piled-listener', script: piled[0].script, message };
    }
  }
}

function placeOf(item: Item, index: number, parent: Place): Place {
  const name = nameOf(item);
  const element = item.attributes.id ? name : `${parent.landmark} ${name}`.trim();
  const isLandmark = name !== item.tag && item.tag !== 'html' && item.tag !== 'body';
  return {
    kind: item.tag === 'head' ? 'head' : parent.kind,
    path: `${parent.path}${index}/`,
    element,
    landmark: isLandmark ? name : parent.landmark,
  };
}

function nameOf({ tag, attributes }: Item): string {
  if (tag === 'html' || tag === 'body') return tag;
  if (attributes.id) return `${tag}#${attributes.id}`;
  if (attributes.class) return `${tag}.${attributes.class.split(' ')[0]}`;
  const name = ['name', 'property', tag === 'link' ? 'href' : 'src'].find((each) => attributes[each]);
  return name ? `${tag}[${name}="${attributes[name]?.slice(0, QUOTE_LENGTH * 2)}"]` : tag;
}

/** The script that listens in an element is likely to be the one that built it. */
function scriptIn({ listeners, children }: Item): string | undefined {
  return listeners.find(({ script }) => script)?.script ?? children.map(scriptIn).find(Boolean);
}

export function withoutNumbers(text: string | undefined): string | undefined {
  return text?.replace(/\d+/g, '0');
}

/** Quotes both from just before the place where they part. */
function contrast(right: string | undefined, found: string | undefined): string {
  let same = 0;
  while (right?.[same] !== undefined && right[same] === found?.[same]) same++;
  const from = same < QUOTE_LENGTH / 2 ? 0 : same - QUOTE_LENGTH / 4;
  const quote = (text: string | undefined): string => {
    if (text === undefined) return 'absent';
    return `"${from ? '…' : ''}${text.slice(from, from + QUOTE_LENGTH)}${text.length > from + QUOTE_LENGTH ? '…' : ''}"`;
  };
  return `${quote(found)}, and after a full load ${quote(right)}`;
}
