import { navigate, type Feature, type Kernel, type Visit } from '../../../session';
import { isLikelyToAct } from '../../../shared/hazards';
import type { Page } from '../../../shared/page';
import { showNotice } from './notice';

/** Tells the visitor of an update that did not come, and offers to try again. */
export const retry: Feature = {
  name: 'retry',
  start(kernel) {
    const errors = new WeakMap<Page, Event>();
    /** The last failed visit of each link, form or field. */
    const failed = new Map<Element, Visit>();
    let hideNotice: (() => void) | undefined;

    const forget = (isOver: (element: Element) => boolean): void => {
      for (const element of failed.keys()) if (isOver(element)) failed.delete(element);
      if (failed.size) return;
      hideNotice?.();
      hideNotice = undefined;
    };
    const tryAgain = (): void => {
      const visits = [...failed.values()];
      forget(() => true);
      for (const visit of visits) repeat(kernel, visit);
    };

    const { signal } = kernel;
    addEventListener('spx:error', (event) => errors.set(event.detail.page, event), { signal, capture: true });
    addEventListener('online', () => [...failed.values()].some(needsConsent) || tryAgain(), { signal });
    signal.addEventListener('abort', () => forget(() => true));
    kernel.tap('begin', (visit) => forget((element) => element === visit.element));
    kernel.tap('leave', () => forget(() => true));
    kernel.tap('end', (visit) => {
      const { element, page } = visit;
      const isHandled = kernel.hooks.has('error') || errors.get(page)?.defaultPrevented;
      if (page.outcome === 'rendered') forget((each) => !each.isConnected);
      if (!isMissed(visit) || isHandled) return;
      failed.set(element ?? document.body, visit);
      hideNotice ??= showNotice(kernel.directives.name('notice'), tryAgain, () => forget(() => true));
    });
  },
};

/** Whether the visitor waits for a GET that the network or the server has failed. Nobody waits for a poll. */
function isMissed(visit: Visit): boolean {
  const { page, isUnsafe, quiet, element } = visit;
  if (page.outcome !== 'failed' || isUnsafe) return false;
  const isAwaited = element && (!quiet || element.localName === 'a');
  return isSentAway(visit) || (!!isAwaited && (!page.status || page.status >= 400));
}

/** As to the sign-in page, which has none of the parts that were asked for. */
function isSentAway({ page, url }: Visit): boolean {
  return page.status < 400 && page.location.pathname !== url.pathname;
}

/** Whether only the visitor may try again: it would leave the page, or a request such as `/cart/add` may have acted. */
function needsConsent(visit: Visit): boolean {
  return isSentAway(visit) || isLikelyToAct(visit.url);
}

function repeat(kernel: Kernel, visit: Visit): void {
  const { url, options, type, element, form, submitter, page } = visit;
  if (isSentAway(visit)) void navigate(kernel, { url: page.location, options: {} });
  else if (element?.isConnected) void navigate(kernel, { url, options, type, element, form, submitter });
}
