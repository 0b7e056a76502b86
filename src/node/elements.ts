// Reading a tree of parse5.
import type { DefaultTreeAdapterTypes } from 'parse5';

export type Tree = DefaultTreeAdapterTypes.Document;
export type TreeElement = DefaultTreeAdapterTypes.Element;

/** The elements under a node in document order, but for those inside one that `enters` refuses. */
export function* elementsIn(
  root: DefaultTreeAdapterTypes.ParentNode,
  enters: (element: TreeElement) => boolean = () => true,
): Generator<TreeElement> {
  const waiting = root.childNodes.toReversed();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (!('attrs' in node)) continue;
    yield node;
    if (!enters(node)) continue;
    const { childNodes } = 'content' in node ? node.content : node;
    for (const child of childNodes.toReversed()) waiting.push(child);
  }
}

export function attributesOf({ attrs }: TreeElement): Map<string, string> {
  return new Map(attrs.map(({ name, value }) => [name, value]));
}

/** Safe in any quoted attribute, and in a page of any encoding. */
export function toAsciiAttribute(text: string): string {
  return text.replace(/[&<>"']|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}
