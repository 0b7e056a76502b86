import { isMarked, linksIn } from '../../observers/eligible';
import { IntersectObserver, isFollowed, type IntersectConfig } from '../../observers/intersect';
import type { Feature } from '../../session/feature';
import type { Kernel } from '../../session/kernel';
import { checkSelectors, groupRule } from '../../session/options';
import { optionError } from '../../shared/options';
import { messagesOf } from '../contract';

const DEFAULTS: IntersectConfig = {
  trigger: 'attribute',
  root: '',
  rootMargin: '0px',
  threshold: 0,
  dwell: 0,
  limit: Infinity,
  priority: 'low',
};

/** Has `prefetch` fetch the links that come into view. */
export const intersect: Feature<{ intersect: IntersectConfig | false }> = {
  name: 'intersect',
  defaults: { intersect: DEFAULTS },
  rules: {
    intersect: /* @__PURE__ */ groupRule(DEFAULTS, {
      trigger: '"href"|"attribute"',
      root: 'string|object',
      priority: '"low"|"high"|"auto"',
    }),
  },
  normalize(config) {
    if (!config.intersect) return config;
    const { root, rootMargin } = config.intersect;
    if (root && !(root instanceof Element)) checkSelectors({ 'intersect.root': `${root}` });
    const isValid = /^(\s*-?[\d.]+(px|%)){0,4}\s*$/.test(rootMargin);
    if (!isValid) throw optionError('intersect.rootMargin', 'in px or %');
    return config;
  },
  start(kernel, { intersect: config }) {
    if (!config) return;
    const messages = messagesOf(kernel);
    kernel.tap('ready', () => {
      const observer = new IntersectObserver(kernel, config, (link) =>
        messages.emit('prefetch', link, 'ahead', config.priority),
      );
      messages.on('observe', () => observer.watch(findLinks(kernel, config.trigger === 'href')));
    });
  },
};

function findLinks(kernel: Kernel, coversAll: boolean): Element[] {
  const roots = coversAll ? [document.body] : kernel.directives.all(document, 'intersect');
  return roots
    .flatMap(linksIn)
    .filter((link) => isMarked(link, 'intersect', coversAll, kernel) && !isFollowed(link, kernel));
}
