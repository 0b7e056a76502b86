import type { Kernel } from '../../../../session';
import { whenIdle } from '../../../../shared/timing';
import { keyOf } from '../../../../shared/url';
import { ParsedPage } from './parsed-page';
import { onTaken, readsAllReplies } from './readers';

/** Keeps the document of the last update, so that the next one parses only the words and values that differ. */
export function reuseLastParse(kernel: Kernel): void {
  const inUse = new WeakMap<Document, ParsedPage>();
  let spare: ParsedPage | undefined;
  const dropSpare = (): void => {
    spare = undefined;
  };

  kernel.documents.parseWith(({ url, html = '' }, parse) => {
    const isUpdate = kernel.traffic.visits.some(({ inPlace, page }) => inPlace && page.key === keyOf(url));
    if (!isUpdate || readsAllReplies(kernel)) return parse();
    const page = spare?.revise(html, kernel.parser) ? spare : new ParsedPage(html, parse());
    dropSpare();
    inUse.set(page.document, page);
    return page.document;
  });
  kernel.tap('end', ({ document: used, page, edit }) => {
    if (!used || page.outcome !== 'rendered') return;
    const parsed = inUse.get(used);
    spare = parsed?.isIntact && !edit && !readsAllReplies(kernel) ? parsed : undefined;
    if (spare) whenIdle(kernel.shown.signal, () => spare?.prepare() || dropSpare());
  });
  onTaken(kernel, (taken) => inUse.delete(taken));
  kernel.tap('reset', dropSpare);
}
