import { insertExtras, insertNodes } from '../../../morph/update';
import { IntersectObserver, isFollowed, type IntersectConfig } from '../../../observers/intersect';
import {
  defineFeature,
  followLink,
  fragmentsFor,
  writeEntryInPlace,
  type Committed,
  type Intent,
  type Kernel,
  type Plan,
  type Visit,
} from '../../../session';
import { followMode } from '../../../shared/directives';
import { isElement } from '../../../shared/dom';
import { focusStart } from '../../../shared/focus';
import { isSafe } from '../../../shared/forms';
import type { Services } from '../../contract';
import {
  addItems,
  additionsIn,
  advanceLink,
  forgetAdditions,
  replayAdditions,
  unseenIn,
  yieldAdditions,
  type Insert,
} from './additions';
import { manifest } from './manifest';
import { defineOptions, placementsOf } from './options';

/** Adds a reply's items to the page: `spx-append`, `spx-prepend` and infinite scroll. */
export const append = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  defineOptions(kernel);
  defineKind(kernel);
  const scan = followLinksInView(kernel);
  kernel.use('navigate', (intent, next) => (isBeingAdded(kernel, intent) ? kernel.shown.page : next()));
  kernel.tap('rebuild', (target, signal) => replayAdditions(kernel, target, signal));
  kernel.tap('beforeMorph', ({ kind, isUnsafe, page }) => {
    const isOtherList = kind.name === 'hydrate' && !isUnsafe && page.key !== kernel.shown.page.key;
    if (isOtherList) yieldAdditions(kernel, page.fragments);
  });
  const service: Services['append'] = { scan, forgetAdditions: (selectors) => forgetAdditions(kernel, selectors) };
  return { service };
});

function defineKind(kernel: Kernel): void {
  const { directives } = kernel;
  kernel.kinds.define({
    name: 'append',
    isAskedFor: (options) => placementsOf(options, directives).length > 0,
    inPlace: true,
    givesWayTo: 'nothing',
    reads: 'fresh',
    cachesReply: true,
    addsEntry: false,
    followsHead: false,
    onFailure: 'stay',
    // The link of an infinite scroll is looked for in the whole reply.
    needsWholeReply: true,
    fragmentsFor: (options) => placementsOf(options, directives).flatMap(({ pairs }) => pairs.map(([from]) => from)),
    findMissing: (fragments, next) => fragments.find((selector) => !next.querySelector(selector)),
    commit: (visit, plan) => commitItems(kernel, visit, plan),
  });
}

/** Whether a link or form asks for a batch that is already on its way. */
function isBeingAdded({ traffic }: Kernel, { url, options, element }: Intent): boolean {
  if (!element || !(options.append ?? options.prepend) || !isSafe(options.method ?? 'GET')) return false;
  return traffic.visits.some((other) => other.kind.name === 'append' && other.url.href === url.href);
}

function commitItems(kernel: Kernel, visit: Visit, { incoming }: Plan): Committed {
  const { history, directives } = kernel;
  const { element } = visit;
  writeEntryInPlace(kernel, visit);
  if (!incoming) return { roots: [] };
  const isAdvancing = element?.localName === 'a' && (element.id || followMode(element, directives));
  const link = isAdvancing ? element : undefined;
  const isRepeatable = !visit.isUnsafe && !visit.history;
  let firstItem: Element | undefined;
  // The next page of a list is not part of this one, whereas the item that a POST has made is.
  const insert: Insert = (list, side, items) => {
    if (isRepeatable) insertExtras(kernel, list, side, unseenIn(list, items));
    else insertNodes(kernel, list, side, items);
    firstItem ??= items.filter(isElement).find((item) => item.isConnected);
  };
  const roots: Element[] = [];
  for (const placement of placementsOf(visit.options, directives)) {
    if (isRepeatable) additionsIn(history.shown).push({ ...placement, url: visit.url.href, link: link?.id });
    roots.push(...addItems(document, incoming.document, placement, insert));
  }
  const hadFocus = link === document.activeElement;
  if (link) advanceLink(link, incoming.document);
  // The link is gone, and the keyboard goes on with what it has brought.
  const start = firstItem ?? roots[0];
  if (hadFocus && start) focusStart(start as HTMLElement);
  return { roots };
}

/** Follows the links that have `spx-intersect="append"`, `"prepend"` or `"replace"` as they come into view. Returns its scan. */
function followLinksInView(kernel: Kernel): () => void {
  const { directives } = kernel;
  kernel.use('navigate', ({ element, options }, next) => {
    const mode = element?.localName === 'a' && !options.append && !options.prepend && followMode(element, directives);
    if (mode) options[mode === 'replace' ? 'hydrate' : mode] = fragmentsFor(kernel, options);
    return next();
  });
  // A link that replaces its list gets its successor too, unless the morph has covered it.
  kernel.tap('afterMorph', ({ element: link, kind }, { incoming }, { roots }) => {
    if (!incoming || kind.name !== 'hydrate' || link?.localName !== 'a' || !isFollowed(link, kernel)) return;
    if (!roots.some((root) => root.contains(link))) advanceLink(link, incoming.document);
  });
  const observer = new IntersectObserver(kernel, areaOf(kernel), (link, url) => followLink(kernel, link, url));
  const scan = (): void => {
    const marked = directives.all(document, 'intersect');
    observer.watch(marked.filter((link) => link.matches('a[href]') && isFollowed(link, kernel)));
  };
  kernel.tap('scan', scan);
  return scan;
}

/** What counts as in view. The `intersect` option says that for these links too, but they do not wait. */
function areaOf({ config }: Kernel): Partial<IntersectConfig> {
  const { root, rootMargin, threshold = 0 } = (config as { intersect?: Partial<IntersectConfig> }).intersect || {};
  return { root, rootMargin, threshold: threshold > 1 ? 0 : threshold };
}
