import type { Kernel } from '../../session';
import { isElement, matches, within } from '../../shared/dom';
import { onAbort } from '../../shared/timing';
import { toUrl, withoutHash } from '../../shared/url';

const TURBO_SOURCE = 'turbo-stream-source[src]';
const PROTOCOLS = ['http:', 'https:', 'ws:', 'wss:'];

/** Reports the addresses that the page listens to, now and after each change. It looks only at what has changed. */
export function watchSources(kernel: Kernel, report: (addresses: Set<string>) => void): void {
  const { directives, signal } = kernel;
  const selector = `${directives.selector('stream')},${TURBO_SOURCE}`;
  const sources = new Set<Element>();
  const collect = (root: Node): void => {
    if (isElement(root)) within(root, selector).forEach((source) => sources.add(source));
  };
  const review = (): void => {
    for (const source of sources) {
      if (!source.isConnected || !matches(source, selector)) sources.delete(source);
    }
    report(new Set([...sources].flatMap((source) => addressOf(source, kernel) ?? [])));
  };

  const observer = new MutationObserver((records) => {
    for (const { attributeName, target, addedNodes } of records) {
      if (attributeName) collect(target);
      else addedNodes.forEach(collect);
    }
    review();
  });
  const attributeFilter = [directives.name('stream'), directives.name('ignore'), 'src'];
  observer.observe(document, { subtree: true, childList: true, attributeFilter });
  onAbort(signal, () => observer.disconnect());
  collect(document.documentElement);
  review();
}

function addressOf(source: Element, { directives, log }: Kernel): string | undefined {
  if (directives.ignores(source)) return undefined;
  const written = directives.get(source, 'stream') ?? source.getAttribute('src') ?? '';
  if (written.toLowerCase() === 'false') return undefined;
  const url = written ? toUrl(written) : undefined;
  if (url && PROTOCOLS.includes(url.protocol)) return withoutHash(url);
  log.warn(`needs the address of an event stream or a WebSocket, not "${written.slice(0, 80)}"`, source);
  return undefined;
}
