import { FIELDS, hasEditorText, isEdited, type Field } from '../../morph/fields';
import type { Pair } from '../../morph/fragments';
import type { Kernel, VisitOptions } from '../../session';
import { all } from '../../shared/dom';
import type { Page } from '../../shared/page';
import { toUrl, withoutHash } from '../../shared/url';
import { serviceOf } from '../contract';
import { isStandIn, selectorOf } from './markup';
import type { Place, Places } from './places';

/** Keeps a frame that has moved on where it is, while the page around it is updated in place. */
export function keepThroughUpdates(kernel: Kernel, places: Places): void {
  const onRender = (page: Page, root: Element, next: Element): void => {
    const kept: Element[] = [];
    for (const [frame, place] of places.within(root)) {
      if (kept.some((outer) => outer.contains(frame))) continue;
      if (frame === root) {
        if (page.type !== 'frame' && reloadsItself(kernel, places, frame, next)) return;
        continue;
      }
      const counterpart = next.querySelector(selectorOf(frame));
      if (!counterpart) continue;
      if (followsPage(kernel, page, [frame, counterpart], place)) {
        places.forget(frame);
        continue;
      }
      // Where the page has news of a frame, its own address may have some too.
      if (page.type === 'reload' || counterpart.innerHTML !== place.served) refresh(kernel, places, frame, place);
      place.served = counterpart.innerHTML;
      spare(kernel, counterpart);
      kept.push(frame);
    }
  };
  kernel.hooks.on('render', onRender, kernel.signal);
}

/** A patch or a hydrate of the frame itself shows, unless it brings only what stands in until `spx-src` has loaded. */
function reloadsItself(kernel: Kernel, places: Places, frame: Element, next: Element): boolean {
  const place = places.of(frame);
  const hasSource = place?.src && place.src === kernel.directives.get(next, 'src');
  if (!hasSource || !isStandIn(next, place.served) || frame.localName === 'dialog') {
    places.forgetAddress(frame);
    return false;
  }
  refresh(kernel, places, frame, { id: place.id, url: place.url ?? place.src });
  spare(kernel, next);
  return true;
}

/** Whether the frame is to show the version that the page now brings. */
function followsPage({ directives }: Kernel, page: Page, [frame, counterpart]: Pair, place: Place): boolean {
  const { url, src, post, served } = place;
  if (directives.get(counterpart, 'src') !== src || frame.matches('dialog:not([open])')) return true;
  if (post) return counterpart.innerHTML !== served && post.reply.status < 400 && !hasInput(frame);
  // A patch of the page says nothing of a modal that has an address of its own.
  const isForFrame = url === withoutHash(page.location) && (frame.localName !== 'dialog' || page.type === 'reload');
  return !src && (!url || isForFrame);
}

function hasInput(frame: Element): boolean {
  return all<Field>(frame, FIELDS).some((field) => isEdited(field)) || hasEditorText(frame);
}

function refresh(kernel: Kernel, places: Places, frame: Element, place: Place): void {
  const { post, isSentBack, given, src } = place;
  // One that has loaded, and that a message has written to since, goes back to its source.
  const url = place.url ?? (given && src);
  if (!url || post || frame.getAttribute('aria-busy') === 'true') return;
  void reloadFrame(kernel, places, frame, url, { keep: !isSentBack, cache: 'reset' });
}

/** Has the frame show this address, unless it moves on before its turn comes. Resolves to whether it does. */
export async function reloadFrame(
  kernel: Kernel,
  places: Places,
  frame: Element,
  address: string,
  options?: VisitOptions,
): Promise<boolean> {
  const url = toUrl(address);
  const before = places.of(frame)?.url;
  const isDue = (): boolean =>
    !!url && frame.isConnected && places.of(frame)?.url === before && !places.of(frame)?.post;
  const request = { url, options: { ...options, frame: selectorOf(frame) }, element: frame, quiet: true, isDue };
  return serviceOf(kernel, 'refresh')?.refresh(request) ?? false;
}

function spare({ directives }: Kernel, counterpart: Element): void {
  const name = directives.name('morph');
  if (counterpart.hasAttribute(name)) return;
  counterpart.setAttribute(name, 'preserve');
  // It may enter the page after all, where its surroundings are replaced.
  queueMicrotask(() => counterpart.removeAttribute(name));
}
