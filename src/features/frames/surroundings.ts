import type { VisitOptions } from '../../session';
import { toUrl, withoutHash } from '../../shared/url';
import type { Session } from '../contract';
import { hasInput } from './focus';
import { isStandIn, selectorOf } from './markup';
import type { Place, Places } from './places';

/** Keeps a frame that has moved on where it is, while the page around it is updated in place. */
export function keepThroughUpdates(session: Session, places: Places): void {
  session.on('render', (page, root, next) => {
    const kept: Element[] = [];
    for (const [frame, place] of places.within(root)) {
      if (kept.some((outer) => outer.contains(frame))) continue;
      if (frame === root) {
        if (page.type !== 'frame' && reloadsItself(session, places, frame, next)) return;
        continue;
      }
      const counterpart = next.querySelector(selectorOf(frame));
      if (!counterpart) continue;
      if (followsPage(session, frame, place, counterpart)) {
        places.forget(frame);
        continue;
      }
      // Where the page has news of a frame, its own address may have some too.
      if (page.type === 'reload' || counterpart.innerHTML !== place.served) refresh(session, places, frame, place);
      place.served = counterpart.innerHTML;
      spare(session, counterpart);
      kept.push(frame);
    }
  });
}

/** A patch or a hydrate of the frame itself shows, unless it brings only what stands in until `spx-src` has loaded. */
function reloadsItself(session: Session, places: Places, frame: Element, next: Element): boolean {
  const place = places.of(frame);
  const hasSource = place?.src && place.src === session.directives.get(next, 'src');
  if (!hasSource || !isStandIn(next, place.served) || frame.localName === 'dialog') {
    places.forgetAddress(frame);
    return false;
  }
  refresh(session, places, frame, { id: place.id, url: place.url ?? place.src });
  spare(session, next);
  return true;
}

/** Whether the frame is to show the version that the page now brings. */
function followsPage({ directives }: Session, frame: Element, place: Place, counterpart: Element): boolean {
  const { url, src, post, served } = place;
  if (directives.get(counterpart, 'src') !== src || frame.matches('dialog:not([open])')) return true;
  if (post) return counterpart.innerHTML !== served && post.reply.status < 400 && !hasInput(frame);
  return !src && (!url || url === withoutHash(location));
}

function refresh(session: Session, places: Places, frame: Element, { url, post }: Place): void {
  if (!url || post || frame.getAttribute('aria-busy') === 'true') return;
  void reloadFrame(session, places, frame, url, { keep: true, cache: 'reset' });
}

/** Has the frame show this address, unless it moves on before its turn comes. Resolves to whether it does. */
export function reloadFrame(
  session: Session,
  places: Places,
  frame: Element,
  address: string,
  options?: VisitOptions,
): Promise<boolean> {
  const url = toUrl(address);
  const before = places.of(frame)?.url;
  const isDue = (): boolean =>
    !!url && frame.isConnected && places.of(frame)?.url === before && !places.of(frame)?.post;
  return session.refresh({
    url,
    options: { ...options, frame: selectorOf(frame) },
    element: frame,
    quiet: true,
    isDue,
  });
}

function spare({ directives }: Session, counterpart: Element): void {
  const name = directives.name('morph');
  if (counterpart.hasAttribute(name)) return;
  counterpart.setAttribute(name, 'preserve');
  // It may enter the page after all, where its surroundings are replaced.
  queueMicrotask(() => counterpart.removeAttribute(name));
}
