// Chromium shows a file that it holds in memory without asking again, even one that says `no-store`.
// So a file is held only once the browser's HTTP cache is known to take it.
import type { Kernel } from '../../../session';
import { isWebKit } from '../../../shared/engine';
import { listIn } from '../../../shared/headers';
import { settled } from '../../../shared/timing';
import { isLocal } from '../../../shared/url';
import { serviceOf } from '../../contract';
import type { Asset } from './asset';

/** Fetches the file, and resolves to the element that holds it in memory, unless it says `no-store`. */
export function loadIfStorable(kernel: Kernel, asset: Asset): Promise<Element | undefined> {
  return asset.isPicture ? loadPicture(kernel, asset) : loadLinked(kernel, asset);
}

/** Only the browser can choose from a `srcset`, so the picture is loaded first and looked up afterwards. */
async function loadPicture(kernel: Kernel, asset: Asset): Promise<Element | undefined> {
  const { signal } = kernel.shown;
  const image = asset.load(signal) as HTMLImageElement;
  await settled(image);
  const url = image.currentSrc && new URL(image.currentSrc);
  // WebKit would ask the network.
  if (!url || !isLocal(url) || isWebKit()) return image;
  // This request also takes the picture out of the browser's memory.
  const isStored = await isStorable(kernel, url, { cache: 'only-if-cached', headers: { accept: 'image/*' } });
  return isStored && !signal.aborted ? asset.load(signal) : undefined;
}

/** Nothing takes back a preload, so the file is looked at first. */
async function loadLinked(kernel: Kernel, asset: Asset): Promise<Element | undefined> {
  const { signal } = kernel.shown;
  const url = new URL(asset.key);
  const mayLoad = !isLocal(url) || (await isStorable(kernel, url, { headers: { accept: 'text/css,*/*;q=0.1' } }));
  return mayLoad && !signal.aborted ? asset.load(signal) : undefined;
}

function isStorable(kernel: Kernel, url: URL, init: RequestInit): Promise<boolean> {
  const read = async (): Promise<boolean> => {
    const response = await fetch(url, { ...init, mode: 'same-origin', priority: 'low', signal: kernel.signal });
    await response.arrayBuffer();
    return !listIn(response.headers, 'cache-control').includes('no-store');
  };
  const answer = read().catch(() => false);
  serviceOf(kernel, 'prefetch')?.noteRead(url, answer);
  return answer;
}
