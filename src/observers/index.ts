import { Defaults } from './defaults';
import { linksIn } from './eligible';
import { observeForms } from './forms';
import type { ObserverHost } from './host';
import { observeHover } from './hover';
import { observeIntersections } from './intersect';
import { observeClicks } from './links';
import { observeProximity } from './proximity';

export interface Observers {
  /** Looks for links. Under `manual`, those to prefetch are looked for only where `isAsked`. */
  scan(isAsked?: boolean): void;
  /** Forgets the page that was left. */
  reset(): void;
  claim: Defaults['claim'];
}

export function observe(host: ObserverHost): Observers {
  const { hover, proximity, intersect, manual } = host.config;
  const scanned = new WeakSet<Element>();
  const defaults = new Defaults(host.signal);
  observeClicks(host, defaults);
  observeForms(host, defaults);
  if (hover) observeHover(host, hover, (link) => !manual || scanned.has(link));
  const scanProximity = proximity ? observeProximity(host, proximity) : undefined;
  const intersections = observeIntersections(host, intersect);
  return {
    reset: intersections.reset,
    claim: (event, work) => defaults.claim(event, work),
    scan(isAsked = !manual): void {
      intersections.scan(isAsked);
      if (isAsked) scanProximity?.();
      if (isAsked && manual) for (const link of linksIn(document.body)) scanned.add(link);
    },
  };
}
