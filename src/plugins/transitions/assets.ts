import type { Session, Visit } from '../../entries';
import { create, within } from '../../shared/dom';
import { onAbort } from '../../shared/timing';
import { toUrl } from '../../shared/url';
import { loadCopy, whenLoaded } from './media';

const ASSETS = 'img:is([src],[srcset]),video[poster],link[rel~=preload i][href][as]';

/** Starts to load what the next page marks with `spx-preload`. Each promise resolves on success and failure alike. */
export function loadMarked({ directives }: Session, visit: Visit, signal: AbortSignal): Promise<unknown>[] {
  const { document: next, page, pairs = [] } = visit;
  if (!next || visit.inPlace) return [];
  const base = toUrl(next.querySelector('base[href]')?.getAttribute('href') ?? '', page.location) ?? page.location;
  const roots = [next.head, ...pairs.map(([, incoming]) => incoming)];
  const isWanted = (element: Element): boolean => {
    const nearest = directives.closest(element, 'preload');
    return !!nearest && directives.isOn(nearest, 'preload');
  };
  const assets = roots.flatMap((root) => within(root, ASSETS)).filter(isWanted);
  const marked = roots.flatMap((root) => within(root, directives.selector('preload')));
  const addresses = marked.flatMap((element) => directives.read(element, 'preload', addressesIn) ?? []);
  return [
    ...assets.map((asset) => loadAsset(asset, base, signal)),
    ...addresses.map((address) => loadImage(address, base)),
  ];
}

function addressesIn(value: string): string[] {
  return ['', 'true', 'false'].includes(value.toLowerCase()) ? [] : value.split(/,?\s+/);
}

function loadAsset(asset: Element, base: URL, signal: AbortSignal): Promise<unknown> {
  if (asset.localName === 'link') return loadLink(asset, base, signal);
  if (asset.localName === 'video') return loadImage(asset.getAttribute('poster') ?? '', base);
  return loadCopy(asset, base);
}

function loadImage(address: string, base: URL): Promise<unknown> {
  return whenLoaded(create('img', { src: String(toUrl(address, base)) }));
}

async function loadLink(link: Element, base: URL, signal: AbortSignal): Promise<void> {
  const copy = document.importNode(link) as HTMLLinkElement;
  // The browser would neither load these nor say so.
  if (!copy.as || !matchMedia(copy.media || 'all').matches) return;
  copy.href = String(toUrl(link.getAttribute('href') ?? '', base));
  copy.removeAttribute('id');
  onAbort(signal, () => copy.remove());
  document.head.append(copy);
  await whenLoaded(copy);
}
