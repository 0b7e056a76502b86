import { childrenOf, withAncestors } from '../../../morph/arrange';
import type { Parser } from '../../../morph/parse';
import { idOf, isElement, parentOf } from '../../../shared/dom';

/** The top elements of a piece of HTML. */
export function parsePiece(html: string, parser: Parser): Element[] {
  const elements = topElementsOf(parser.document(html));
  const shape = elements.flatMap(outermostWithIds).find(isMisreadShape);
  if (!shape) return elements;
  // A shape is one only inside a drawing. That has no id, so it is a mere wrapper.
  const isItsTag = ([tag]: string[]): boolean => !!tag?.split(/[\s="'/]/).includes(idOf(shape));
  const start = [...html.matchAll(/<[^<>]*/g)].filter(([tag]) => /\sid\s*=/i.test(tag)).find(isItsTag)?.index ?? 0;
  const drawing = html.slice(start).replace(/<(spx|turbo)-stream/i, '</svg>$&');
  return topElementsOf(parser.document(`${html.slice(0, start)}<svg>${drawing}`));
}

function isMisreadShape(element: Element): boolean {
  return !(element instanceof SVGElement) && document.getElementById(idOf(element)) instanceof SVGElement;
}

/** The parser puts a leading script, style or template into the head. */
function topElementsOf({ head, body, doctype }: Document): Element[] {
  return [...(doctype ? [] : childrenOf(head)), ...childrenOf(body)].filter(isElement);
}

/** An element without an id is only a wrapper. */
export function outermostWithIds(element: Element): Element[] {
  return idOf(element) ? [element] : childrenOf(element).filter(isElement).flatMap(outermostWithIds);
}

export function isContent(node: Node): boolean {
  return isElement(node) || (node instanceof Text && !!node.data.trim());
}

/** Whether none of the elements is another of them, or lies in one. */
export function areApart(elements: Element[]): boolean {
  const above = withAncestors(elements.flatMap((element) => parentOf(element) ?? []));
  return new Set(elements).size === elements.length && !elements.some((element) => above.has(element));
}
