import { holds } from '../morph/fields';
import { baseOf } from '../morph/resources';
import { followMode } from '../shared/directives';
import { isWebKit } from '../shared/engine';
import { formSetting, isSafe, methodOf } from '../shared/forms';
import type { Page } from '../shared/page';
import { hashOf, isAnchor, toUrl } from '../shared/url';
import { markActiveLinks } from './steps/activate';
import { capture } from './history/capture';
import type { Traversal } from './history/history';
import { readOptions } from './intent';
import { fragmentsFor } from './fragments';
import { anchorOf, scrollToPlace } from './page/scroll';
import type { Session } from './session';
import { toRequest } from './network/submission';
import type { Intent, VisitOptions } from './types';
import { runVisit } from './visit';

/** Starts a visit, unless it is a mere jump to a hash or repeats a submit that is still in flight. */
export async function navigate(session: Session, intent: Intent): Promise<Page> {
  const { url, options, element } = intent;
  const isGet = isSafe(options.method ?? 'GET');
  const isAddition = options.append ?? options.prepend;
  if (isGet ? element && isAddition && isAdding(session, url) : isResent(session, intent)) return session.page;
  if (isGet && isAnchor(url) && intent.type !== 'reload' && !(options.hydrate ?? isAddition)) {
    location[options.replace === true || options.history === 'replace' ? 'replace' : 'assign'](url);
    return session.page;
  }
  return runVisit(session, intent);
}

function isAdding({ traffic }: Session, url: URL): boolean {
  return traffic.visits.some((other) => other.type === 'append' && other.url.href === url.href);
}

/** Whether an unsafe submit only repeats the last one that is in flight. After an edit it has something new to say. */
function isResent({ traffic }: Session, { element, form, event }: Intent): boolean {
  if (form && event && traffic.isSending((other) => other.form === form && other.event === event)) return true;
  const last = element && traffic.visits.findLast((other) => other.element === element);
  if (!last || !traffic.isSending((other) => other === last)) return false;
  return event?.type !== 'change' || [...last.submitted].every(([field, value]) => holds(field, value));
}

export function followLink(session: Session, link: Element, url: URL, event?: Event): void {
  const options = readOptions(session.directives, link);
  const mode = followMode(link, session.directives);
  if (mode && !options.append && !options.prepend) {
    options[mode === 'replace' ? 'hydrate' : mode] = fragmentsFor(session, options);
  }
  void navigate(session, { url, options, element: link, event, quiet: !event });
}

/** Submits a form. `source` is the element whose directives outrank the form's: by default the submitter. */
export function submitForm(
  session: Session,
  form: HTMLFormElement,
  { submitter, event, quiet, draft, options }: Partial<Intent> & { draft?: boolean },
  source: Element | undefined = submitter,
): Promise<Page> {
  const { history, page, directives } = session;
  // During a slow Back the address has moved on, while the form still belongs to the page that is shown.
  const written = formSetting(form, submitter, 'action')?.trim();
  const here = history.current === history.shown ? new URL(location.href) : page.location;
  const action = written ? toUrl(written, baseOf(document, here)) : here;
  const { url, ...request } = toRequest(form, action!, submitter);
  const merged: VisitOptions = { ...request, ...readOptions(directives, form, source), ...options };
  // Without its element, a draft neither counts as a submit of the form nor changes what its fields hold.
  const element = draft ? undefined : form;
  return navigate(session, { url, options: merged, type: 'submit', element, form, submitter, event, quiet });
}

/** Acts on `spx-hydrate` or `spx-cache` on a button or a field that submits no form by itself. */
export function useControl(session: Session, control: HTMLButtonElement | HTMLInputElement, event: Event): void {
  const options = readOptions(session.directives, control);
  const url = new URL(location.href);
  const { key } = session.page;
  const isButton = event.type === 'click';
  if (options.hydrate && !isButton && control.form) {
    if (methodOf(control.form) !== 'DIALOG') void submitForm(session, control.form, { event }, control);
  } else if (options.hydrate) {
    const isOff = control.type === 'checkbox' && !(control as HTMLInputElement).checked;
    if (!isButton && control.name) url.searchParams[isOff ? 'delete' : 'set'](control.name, control.value);
    void navigate(session, { url, options, element: control, event });
  } else if (options.cache === 'update') capture(session);
  else if (options.cache === 'restore') session.cache.persist(key);
  else if (options.cache === 'reset') void navigate(session, { url, options, type: 'reload', element: control, event });
  else if (options.cache !== undefined) session.purge(options.cache ? undefined : [key]);
}

/** Follows Back, Forward, or a jump to a hash. */
export function traverse(session: Session, traversal?: Traversal): void {
  const { history, hooks, traffic } = session;
  traffic.abort((visit) => !visit.inPlace && !(visit.page === session.page && !traversal));
  if (!traversal || history.current.view.id === history.shown.view.id) {
    history.shown = history.current;
    session.relocate();
    markActiveLinks(session);
    if (!traversal) return;
    const anchor = anchorOf(hashOf(location));
    const place = history.current.scroll ?? anchor ?? [0, 0];
    // WebKit sets `:target` only where it restores the scroll itself.
    if (isWebKit() && document.querySelector(':target') !== (anchor ?? null)) history.retarget();
    scrollToPlace(place);
    hooks.emit('popstate', { page: session.page });
    return;
  }
  const fragments = traversal.fragments?.length ? traversal.fragments : undefined;
  void runVisit(session, { url: new URL(location.href), type: 'popstate', options: {} }, { ...traversal, fragments });
}
