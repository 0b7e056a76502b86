import type { Parser } from '../../morph/parse';
import { all } from '../../shared/dom';

/** The elements whose text HTML writes without escapes. */
const RAW_TEXT = 'script,style,xmp,iframe,noembed,noframes';

/** The same page in HTML's syntax, in which `<script/>` and CDATA would mean something else. */
export function xhtmlToHtml(text: string, parser: Parser): string {
  const source = parser.xml(text);
  replaceSections(source);
  // Text must not end its element.
  for (const element of all(source, RAW_TEXT)) element.textContent = element.textContent.replaceAll('</', '<\\/');
  return `<!doctype html>${parser.document('').adoptNode(source.documentElement).outerHTML}`;
}

function replaceSections(parent: Node): void {
  for (const node of [...parent.childNodes]) {
    if (node instanceof CDATASection) node.replaceWith(node.data);
    else replaceSections(node instanceof HTMLTemplateElement ? node.content : node);
  }
}
