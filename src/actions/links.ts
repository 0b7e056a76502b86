import type { Session, Source, VisitOptions } from '../index';
import { all, create, isElement } from '../shared/dom';
import { isSubmitButton } from '../shared/forms';

/** Asks the `spx-confirm` question before anything else hears of the click or submit. */
export function watchConfirms({ directives, signal }: Session): void {
  // A submit comes after validation. A button that is an action causes none.
  const asksOnSubmit = (element: Element): boolean =>
    element.matches('form') || (isSubmitButton(element) && !directives.get(element, 'map'));
  const ask = (event: Event): void => {
    const candidates =
      event.type === 'submit'
        ? [(event as SubmitEvent).submitter, event.target as Element]
        : event
            .composedPath()
            .filter(isElement)
            .filter((element) => !asksOnSubmit(element));
    const question = candidates.map((each) => directives.get(each, 'confirm')).find((each) => each !== undefined);
    if (question === undefined || confirm(question || 'Are you sure?')) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  for (const type of ['click', 'submit']) addEventListener(type, ask, { signal, capture: true });
}

/** Submits an `spx-method` link. */
export type PostLink = (link: Element, options: VisitOptions & Source) => unknown;

/** The method that an element's `spx-method` asks for, unless that is an ordinary GET. */
export function linkMethodOf({ directives }: Session, element?: Element): string | undefined {
  const method = directives.word(element, 'method')?.toUpperCase();
  if (method !== 'GET' && element?.matches('a[href]')) return method;
}

/** Turns a click on an `spx-method` link into the submit of a form. Returns the function that does so. */
export function watchMethods(session: Session, claimed: WeakSet<Event>): PostLink {
  const { directives, signal } = session;
  const busy = new WeakSet<Element>();

  const post: PostLink = (link, options) => {
    const method = linkMethodOf(session, link)!;
    const { href: action, origin } = link as HTMLAnchorElement;
    // The token must not leave the site.
    if (!/^(POST|PUT|PATCH|DELETE)$/.test(method) || origin !== location.origin)
      return session.log.warn('must send post, put, patch or delete to this origin', link);
    if (busy.has(link)) return;

    const find = (selector: string): HTMLMetaElement & HTMLInputElement =>
      all(document, selector).find((element) => !directives.ignores(element)) as never;
    const field = find('[type=hidden]:is([name*=csrf i],[name=_token],[name=authenticity_token])');
    const token = find('meta[name=csrf-token]')?.content ?? field?.value;
    const tokenName = find('meta[name=csrf-param]')?.content ?? field?.name;
    const form = create('form', { method: 'post', action });
    if (tokenName && token) form.append(create('input', { name: tokenName, value: token }));
    // After a real DELETE, `fetch` would follow a 302 with another DELETE.
    if (method !== 'POST') form.append(create('input', { name: '_method', value: method }));
    busy.add(link);
    return session
      .form(form, { ...options, element: link, headers: token ? { 'X-CSRF-Token': token } : {} })
      .finally(() => busy.delete(link));
  };

  const onClick = (event: MouseEvent): void => {
    const link = event
      .composedPath()
      .filter(isElement)
      .find((element) => element.matches('a[href]'));
    // A link that is an action is posted by the action.
    if (linkMethodOf(session, link) && !claimed.has(event)) session.claim(event, () => post(link!, { event }));
  };
  // Actions listen on the window, and so claim first.
  document.addEventListener('click', onClick, { signal, capture: true });
  return post;
}
