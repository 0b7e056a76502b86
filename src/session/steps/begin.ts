import { fieldsOf, readFields } from '../../morph/fields';
import { isChromium } from '../../shared/engine';
import { isSafe } from '../../shared/forms';
import { toSelectors } from '../../shared/selectors';
import { isCurrent } from '../../shared/url';
import { fragmentsFor } from '../fragments';
import type { Traversal } from '../history/history';
import type { Kernel } from '../kernel';
import type { Intent, Kind, Visit } from '../types';

/** Works out what an intent means: which fragments change, how, and what becomes of history. */
export function createVisit(
  kernel: Kernel,
  intent: Intent,
  signals: Pick<Visit, 'signal' | 'ended'>,
  traversal?: Traversal,
): Visit {
  const { url, options, element } = intent;
  let kind = kernel.kinds.of(options, intent.type);
  const method = options.method?.toUpperCase() ?? 'GET';
  const isUnsafe = !isSafe(method);
  const fragments = traversal?.fragments?.length ? traversal.fragments : fragmentsFor(kernel, options);
  const page = kernel.shown.createPage(url, kind.name, fragments, options.data);
  page.headers = { ...options.headers };
  return {
    ...intent,
    get kind() {
      return kind;
    },
    get type() {
      return kind.name;
    },
    get inPlace() {
      return kind.inPlace;
    },
    becomeNavigation(): void {
      kind = kernel.kinds.of({}, intent.form ? 'submit' : 'visit');
      page.type = kind.name;
      page.fragments = fragmentsFor(kernel);
    },
    page,
    ...signals,
    method,
    isUnsafe,
    isTraversal: !!traversal,
    from: kernel.shown.page,
    direction: traversal && traversal.delta <= 0 ? 'back' : 'forward',
    history: historyModeOf(kernel, intent, kind, isUnsafe),
    submitted: readFields(element instanceof HTMLFormElement ? fieldsOf(element) : []),
  };
}

/** Fires `visit`, or `popstate`, which cannot be cancelled. Returns whether the visit is to go ahead. */
export function isAllowed(kernel: Kernel, { page, event, element, options, isTraversal }: Visit): boolean {
  if (isTraversal) {
    kernel.hooks.emit('popstate', { page });
    return true;
  }
  const usual = [...page.fragments];
  if (!kernel.hooks.emit('visit', { page, event }, element)) return false;
  // A listener may have added ids.
  page.fragments = page.fragments.flatMap((name) =>
    usual.includes(name) ? name : toSelectors([name], kernel.directives),
  );
  if (options.cache === 'clear') kernel.purge();
  else if (options.cache === false || options.cache === 'reset') kernel.cache.clear([page.key]);
  return true;
}

function historyModeOf({ config }: Kernel, { url, options }: Intent, kind: Kind, isUnsafe: boolean): Visit['history'] {
  const usual = options.replace === true ? 'replace' : kind.addsEntry && config.history;
  const wanted = options.history ?? usual;
  if (wanted !== true) return wanted;
  // Going to the current address replaces its entry, though Chromium makes an exception for forms.
  const isExcepted = isUnsafe || (kind.name === 'submit' && isChromium());
  return isCurrent(url) && !isExcepted ? 'replace' : 'push';
}
