import type { Incoming } from '../../../session';

/** Why the page's markup would mean something else in this document, if so. */
export function findMisfit({ document: next, reply }: Pick<Incoming, 'reply' | 'document'>): string | undefined {
  const { html = '' } = reply;
  // The query of a link is sent in the encoding of the document.
  const isRecoded = reply.encoding !== document.characterSet.toLowerCase();
  if (isRecoded && /href=[^\s>?]{0,999}\?[^\s>]{0,999}[^\0-\x7f]/i.test(html)) return 'the encoding differs';
  if (hasShadowingName(next, html)) return 'a name hides part of the document';
  if (next.compatMode !== document.compatMode) return 'the doctype differs';
  return undefined;
}

/** Whether an element has become `document.title`, `document.head` or `document.body`, or one of the reply would. */
function hasShadowingName(next: Document, html: string): boolean {
  const { title, head, body } = document;
  if (typeof title !== 'string' || head?.localName !== 'head' || body?.localName !== 'body') return true;
  // Searching the text first is quicker.
  const selector = ':is(img,form,embed,object,iframe):is([name=title],[name=head],[name=body])';
  return /name\s*=\s*["']?(title|head|body)/i.test(html) && !!next.querySelector(selector);
}
