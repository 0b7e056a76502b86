import { childrenOf, withAncestors } from '../../morph/arrange';
import type { Parser } from '../../morph/parse';
import { idOf, isElement } from '../../shared/dom';

/** The top elements of a piece of HTML. */
export function parsePiece(html: string, parser: Parser): Element[] {
  const elements = topElementsOf(parser.document(html));
  const [first] = elements;
  const live = first && document.getElementById(idOf(first));
  if (!(live instanceof SVGElement) || first instanceof SVGElement) return elements;
  // A shape is one only inside a drawing.
  const [drawing, ...others] = topElementsOf(parser.document(`<svg>${html}`));
  return [...(drawing?.children ?? []), ...others];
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
  const above = withAncestors(elements.flatMap((element) => element.parentNode ?? []));
  return new Set(elements).size === elements.length && !elements.some((element) => above.has(element));
}
