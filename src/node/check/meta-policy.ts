// A policy in a `<meta>` comes after the added tag, yet binds the files that the library loads later.
import type { DefaultTreeAdapterTypes } from 'parse5';

type Node = DefaultTreeAdapterTypes.ChildNode;

/** A policy, and where its `content` attribute stands in the page. */
export interface MetaPolicy {
  policy: string;
  start: number;
  end: number;
}

export function metaPolicies(nodes: Node[]): MetaPolicy[] {
  return nodes.flatMap((node) => {
    if (!('attrs' in node)) return [];
    if (node.nodeName === 'html' || node.nodeName === 'head') return metaPolicies(node.childNodes);
    const valueOf = (name: string): string => node.attrs.find((each) => each.name === name)?.value ?? '';
    const place = node.sourceCodeLocation?.attrs?.content;
    const isPolicy = node.nodeName === 'meta' && valueOf('http-equiv').toLowerCase() === 'content-security-policy';
    return isPolicy && place ? { policy: valueOf('content'), start: place.startOffset, end: place.endOffset } : [];
  });
}
