import { FIELDS, readField, type Field } from '../../morph/fields';
import { all, listen } from '../../shared/dom';
import { isChromium } from '../../shared/engine';
import { isSafe } from '../../shared/forms';
import { fragmentsFor } from '../fragments';
import type { Traversal } from '../history/history';
import { additionsOf, toSelectors } from '../intent';
import type { Session } from '../session';
import type { Intent, Visit } from '../types';

/** How long a full load counts as under way. Nothing tells of one that ends in a download or a 204. */
const FULL_LOAD_MS = 5000;

/** Works out what an intent means: which fragments change, how, and what becomes of history. */
export function createVisit(session: Session, intent: Intent, signal: AbortSignal, traversal?: Traversal): Visit {
  const { url, options, element } = intent;
  const method = options.method?.toUpperCase() ?? 'GET';
  const isAddition = additionsOf(options, session.directives).length;
  const type = isAddition ? 'append' : options.hydrate !== undefined ? 'hydrate' : (intent.type ?? 'visit');
  const inPlace = type === 'append' || type === 'hydrate' || type === 'reload';
  const page = session.createPage(url, type, traversal?.fragments ?? fragmentsFor(session, options), options.data);
  page.headers = { ...options.headers };

  const wanted = options.history ?? (options.replace === true ? 'replace' : !inPlace && session.config.history);
  // Going to the current address replaces its entry, though Chromium makes an exception for forms.
  const isExcepted = !isSafe(method) || (type === 'submit' && isChromium());
  const isRepeat = url.href === location.href && !isExcepted;
  const fields =
    element?.localName === 'form' ? all<Field>(document, FIELDS).filter((field) => field.form === element) : [];
  return {
    ...intent,
    type,
    page,
    signal,
    method,
    inPlace,
    from: session.page,
    direction: traversal && traversal.delta <= 0 ? 'back' : 'forward',
    history: !traversal && (wanted === true ? (isRepeat ? 'replace' : 'push') : wanted),
    submitted: new Map(fields.map((field) => [field, readField(field)])),
  };
}

/** Fires `visit`. Returns whether the visit is to go ahead. */
export function announce(session: Session, { page, event, element, options, type }: Visit): boolean {
  const usual = [...page.fragments];
  if (!session.hooks.emit('visit', { page, event }, element)) return false;
  page.fragments = page.fragments.flatMap((name) =>
    usual.includes(name) ? name : toSelectors([name], session.directives),
  );
  if (options.cache === 'clear' || (type === 'hydrate' && options.cache !== false)) session.purge();
  else if (options.cache === false || options.cache === 'reset') session.cache.clear([page.key]);
  return true;
}

/** The newest navigation wins, also where the other one is the browser's own. */
export function raceBrowser(session: Session, visit: AbortController, ended: AbortSignal): void {
  const isLoading = performance.now() - session.fullLoadBegan < FULL_LOAD_MS;
  // Stopping the browser ends every request of the page, so never while an unsafe one is out.
  if (isLoading && !session.traffic.isSending((other) => other.signal !== visit.signal)) {
    session.fullLoadBegan = -Infinity;
    session.prefetcher.clear();
    stop();
  }
  listen('beforeunload', () => visit.abort(), ended);
}
