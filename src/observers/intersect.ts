import type { IntersectConfig } from '../shared/config';
import { followMode } from '../shared/directives';
import { after, onAbort } from '../shared/timing';
import { destinationOf, isMarked, linksIn, numberFor, prefetchLink } from './eligible';
import type { ObserverHost } from './host';

export interface Intersections {
  /** Looks anew for links to follow and, with `prefetching`, for links to prefetch. */
  scan(prefetching: boolean): void;
  /** Forgets the page that was left. */
  reset(): void;
}

/** Prefetches links that come into view, and follows those of an infinite scroll. */
export function observeIntersections(host: ObserverHost, config: Partial<IntersectConfig> | false): Intersections {
  const { signal, directives } = host;
  const { rootMargin, threshold = 0, dwell = 0, limit = Infinity, trigger } = config || {};
  /** The addresses that this page has prefetched or followed. None is taken twice, so no reply can start a loop. */
  const prefetched = new Set<string>();
  const followed = new Set<string>();
  const dwelling = new Map<Element, () => void>();
  const watched = new Set<Element>();

  const isFollowed = (link: Element): boolean => !!followMode(link, directives);
  const onSeen = (link: Element): void => {
    const url = destinationOf(link, host);
    const taken = isFollowed(link) ? followed : prefetched;
    if (!url || taken.has(url.href) || (taken === prefetched && taken.size >= limit)) return;
    taken.add(url.href);
    if (taken === followed) host.follow(link, url);
    else prefetchLink(link, 'ahead', host);
  };
  const onChange = ({ target: link, isIntersecting }: IntersectionObserverEntry): void => {
    dwelling.get(link)?.();
    dwelling.delete(link);
    const delay = numberFor(link, 'threshold', host) ?? (isFollowed(link) ? 0 : threshold > 1 ? threshold : dwell);
    if (isIntersecting)
      dwelling.set(
        link,
        after(delay, signal, () => link.isConnected && onSeen(link)),
      );
  };
  const observer = new IntersectionObserver((entries) => entries.forEach(onChange), {
    rootMargin,
    threshold: threshold > 1 ? 0 : threshold,
  });
  onAbort(signal, () => observer.disconnect());

  return {
    scan(prefetching): void {
      const marked = directives.all(document, 'intersect');
      const candidates =
        !prefetching || !config ? [] : (trigger === 'href' ? [document.body] : marked).flatMap(linksIn);
      const links = candidates.filter((link) => isMarked(link, 'intersect', trigger === 'href', host));
      for (const link of watched) if (!link.isConnected) watched.delete(link);
      for (const link of [...marked.filter((each) => each.matches('a[href]') && isFollowed(each)), ...links])
        watched.add(link);
      for (const cancel of dwelling.values()) cancel();
      dwelling.clear();
      // Observing afresh reports a link that is still in view and now leads elsewhere.
      observer.disconnect();
      for (const link of watched) observer.observe(link);
    },
    reset(): void {
      prefetched.clear();
      followed.clear();
    },
  };
}
