import type { Session } from '../index';
import { withoutHash } from '../shared/url';
import { hasInput } from './focus';
import { selectorOf } from './markup';
import type { Place, Places } from './places';

/** Keeps a frame that has moved on where it is, while the page around it is updated in place. */
export function keepThroughUpdates(session: Session, places: Places): void {
  session.on('render', (_page, root, next) => {
    const kept: Element[] = [];
    for (const [frame, place] of places.within(root)) {
      if (kept.some((outer) => outer.contains(frame))) continue;
      const counterpart = next.querySelector(selectorOf(frame));
      if (!counterpart || frame === root) continue;
      if (follow(session, frame, place, counterpart)) {
        places.forget(frame);
      } else {
        spare(session, counterpart);
        kept.push(frame);
      }
    }
  });
}

/** Acts on what the page now says of the frame. Returns whether the frame is to show that version. */
function follow(session: Session, frame: Element, place: Place, counterpart: Element): boolean {
  const { url, post } = place;
  if (session.directives.get(counterpart, 'src') !== place.src) return true;
  if (!place.src && !post && url === withoutHash(location)) return true;
  if (counterpart.innerHTML === place.served) return false;
  if (!url && !post && !place.src) return true;
  if (post) return post.reply.status < 400 && !hasInput(frame);
  // The page has news of this frame, so its own address may have some too.
  place.served = counterpart.innerHTML;
  if (!url || frame.getAttribute('aria-busy') === 'true') return false;
  void session.visit(url, { frame: selectorOf(frame), keep: true, element: frame, quiet: true, cache: 'reset' });
  return false;
}

function spare({ directives }: Session, counterpart: Element): void {
  const name = directives.name('morph');
  if (counterpart.hasAttribute(name)) return;
  counterpart.setAttribute(name, 'preserve');
  // It may enter the page after all, where its surroundings are replaced.
  queueMicrotask(() => counterpart.removeAttribute(name));
}
