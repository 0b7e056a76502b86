import { isMarked, linksIn } from '../../observers/eligible';
import { IntersectObserver, isFollowed } from '../../observers/intersect';
import { defineFeature, type Kernel } from '../../session';
import { serviceOf, type Services } from '../contract';
import { manifest } from './manifest';

/** Has `prefetch` fetch the links that come into view. */
export const intersect = /* @__PURE__ */ defineFeature(manifest, (kernel, { intersect: config }) => {
  if (!config) return;
  const observer = new IntersectObserver(kernel, config, (link) =>
    serviceOf(kernel, 'prefetch')?.fetchAhead(link, 'ahead', config.priority),
  );
  const scan = (): void => observer.watch(findLinks(kernel, config.trigger === 'href'));
  return { service: { scan } satisfies Services['intersect'] };
});

function findLinks(kernel: Kernel, coversAll: boolean): Element[] {
  const roots = coversAll ? [document.body] : kernel.directives.all(document, 'intersect');
  return roots
    .flatMap(linksIn)
    .filter((link) => isMarked(link, 'intersect', coversAll, kernel) && !isFollowed(link, kernel));
}
