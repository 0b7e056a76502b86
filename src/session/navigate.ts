import { isWebKit } from '../shared/engine';
import { isSafe } from '../shared/forms';
import type { Page } from '../shared/page';
import { anchorOf, scrollToPlace } from '../shared/scroll';
import { hashOf, isAnchor } from '../shared/url';
import type { Traversal } from './history/history';
import type { Kernel } from './kernel';
import { clearTarget } from './page/target';
import type { Intent } from './types';
import { runVisit } from './visit';

/** Starts a visit, unless it is a mere jump to a hash. */
export async function navigate(kernel: Kernel, intent: Intent): Promise<Page> {
  // The target may be an element whose own directive says how it changes.
  const arriving = intent.options.target && kernel.features.requireForMarkup(document);
  if (arriving) await arriving;
  return kernel.run('navigate', intent, async () => {
    // Middleware may have added an option whose feature has yet to come.
    const loading = kernel.features.requireForVisit(intent.options);
    if (loading) await loading;
    const { url, options, type } = intent;
    const isJump = isSafe(options.method ?? 'GET') && isAnchor(url) && !kernel.kinds.of(options, type).inPlace;
    if (!isJump) return runVisit(kernel, intent);
    if (options.replace === true || options.history === 'replace') location.replace(url);
    else location.assign(url);
    return kernel.shown.page;
  });
}

/** Without an event, the link was not clicked, and the visit shows no sign of loading. */
export function followLink(kernel: Kernel, link: Element, url: URL, event?: Event): void {
  const options = kernel.visitOptions.read(link);
  void navigate(kernel, { url, options, element: link, event, quiet: !event });
}

/** Follows Back, Forward, or a jump to a hash. */
export function traverse(kernel: Kernel, traversal?: Traversal): void {
  const { history, traffic, shown } = kernel;
  // A visit that has committed may itself have jumped to its hash.
  traffic.abort((visit) => !visit.inPlace && !(visit.page === shown.page && !traversal));
  if (traversal && history.current.view.id !== history.shown.view.id) {
    void runVisit(kernel, { url: new URL(location.href), type: 'popstate', options: {} }, traversal);
    return;
  }
  history.shown = history.current;
  relocate(kernel);
  if (traversal) traverseWithinPage(kernel);
}

/** Follows a change of address that loaded nothing. */
export function relocate(kernel: Kernel): void {
  kernel.shown.relocate();
  kernel.moments.emit('scan');
}

function traverseWithinPage({ history, hooks, shown }: Kernel): void {
  const anchor = anchorOf(hashOf(location));
  const place = history.current.scroll ?? anchor ?? [0, 0];
  // WebKit sets `:target` only where it restores the scroll itself.
  if (isWebKit() && !anchor) clearTarget(history);
  if (isWebKit() && anchor && !anchor.matches(':target')) history.retarget();
  scrollToPlace(place);
  hooks.emit('popstate', { page: shown.page });
}
