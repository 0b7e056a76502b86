import type { Kernel } from '../../../session';
import { afterPaint } from '../../../shared/timing';
import { keyOf } from '../../../shared/url';

/** In characters. To parse more would hold up the page that has just come. */
const LONGEST_PAGE = 100_000;

/** Keeps the page that Back leads to parsed. */
export function prepareBack(kernel: Kernel): void {
  const { history, cache, documents, shown } = kernel;
  const parsePrevious = (): void => {
    const previous = history.entries.get(history.current.previous);
    const reply = previous && cache.peek(keyOf(new URL(previous.url)))?.reply;
    documents.reserve(reply && reply.html.length <= LONGEST_PAGE ? reply : undefined);
  };
  kernel.tap('activated', ({ inPlace }) => inPlace || afterPaint(shown.signal, parsePrevious));
}
