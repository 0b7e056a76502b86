import { changedAttributes, copyAttribute } from '../../../../morph/attributes';
import type { Parser } from '../../../../morph/parse';
import { isBlank, lengthOf, pieceAt, type Piece, type Place } from './pieces';

/** Attributes whose values have no say in how a page is parsed, as `type`, `is` and `action` have. */
const PLAIN_VALUE = /\s(class|style|title|alt|href|src|value|content|datetime|\w+-[\w:.-]+)=(?:"[^"]*"|'[^']*')/gi;
/** Beyond this share of the pieces, parsing them all is as quick. */
const MOST_CHANGED = 0.1;

export interface Change {
  place: Place;
  old: Piece;
  next: Piece;
}

/** The pieces that differ between two versions. Undefined where more than words and plain values do, or too many. */
export function findChanges(places: Place[], oldHtml: string, html: string): Change[] | undefined {
  const changes: Change[] = [];
  let oldOffset = 0;
  let offset = 0;
  for (const place of places) {
    const source = oldHtml.slice(oldOffset, oldOffset + place.length);
    oldOffset += place.length;
    const end = offset + place.length;
    if (html.startsWith(source, offset) && (html[end] ?? '<') === '<') {
      offset = end;
      continue;
    }
    const change = { place, old: pieceAt(source, 0), next: pieceAt(html, offset) };
    if (!hasSameShape(change) || changes.length > places.length * MOST_CHANGED) return undefined;
    changes.push(change);
    offset += lengthOf(change.next);
  }
  return offset === html.length ? changes : undefined;
}

/** Makes a change in the document. Returns false where its place does not hold just what the old piece says. */
export function applyChange({ place, old, next }: Change, parser: Parser): boolean {
  const { element, text } = place;
  place.length = lengthOf(next);
  const hasTag = old.markup === next.markup || (!!element && changeValues(element, old.markup, next.markup, parser));
  return hasTag && (old.words === next.words || (!!text && changeWords(text, old.words, next.words, parser)));
}

/** `<b class="up">12` has the shape of `<b class="down">11`. */
function hasSameShape({ old, next }: Change): boolean {
  if (old.markup === next.markup) return true;
  const shapeOf = ({ markup }: Piece): string => markup.replace(PLAIN_VALUE, ' $1');
  const isLoneTag = ({ name, markup }: Piece): boolean => !!name && !markup.includes('<', 1);
  return isLoneTag(old) && isLoneTag(next) && shapeOf(old) === shapeOf(next);
}

function changeValues(element: Element, oldTag: string, nextTag: string, parser: Parser): boolean {
  // Under a neutral name, the attributes of a row or a body can be parsed by themselves.
  const parse = (tag: string): Element | null => parser.fragment(tag.replace(/^<[^\s/>]+/, '<i')).firstElementChild;
  const [old, next] = [parse(oldTag), parse(nextTag)];
  if (!old || !next || old.hasChildNodes() || next.hasChildNodes()) return false;
  if (`${old.getAttributeNames()}` !== `${next.getAttributeNames()}`) return false;
  for (const name of changedAttributes(old, next)) {
    if (element.getAttribute(name) !== old.getAttribute(name)) return false;
    copyAttribute(element, next, name, parser);
  }
  return true;
}

function changeWords(text: Text, oldWords: string, nextWords: string, parser: Parser): boolean {
  const [old, next] = [decode(oldWords, parser), decode(nextWords, parser)];
  // White space at the start may be dropped, as after `<pre>`, or go to another parent.
  if (old !== text.data || isBlank(next) || indentOf(old) !== indentOf(next)) return false;
  text.data = next;
  return true;
}

/** The words as the parser reads them, or nothing where that depends on their place. */
function decode(words: string, parser: Parser): string {
  if (/[<\0]/.test(words)) return '';
  return /[&\r]/.test(words) ? parser.fragment(words).textContent : words;
}

function indentOf(text: string): string | undefined {
  return /^[\t\n\f\r ]*/.exec(text)?.[0];
}
