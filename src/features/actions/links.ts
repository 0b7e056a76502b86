import type { Source, VisitOptions } from '../../session';
import { all, create, isElement } from '../../shared/dom';
import { csrfMeta } from '../../shared/tokens';
import { isLocal, urlOf } from '../../shared/url';
import type { Session } from '../contract';

const METHODS = ['POST', 'PUT', 'PATCH', 'DELETE'];
const TOKEN_FIELD = '[type=hidden]:is([name*=csrf i],[name=_token],[name=authenticity_token])';

/** Submits an `spx-method` link. */
export type PostLink = (link: Element, method: string, options: VisitOptions & Source) => Promise<void>;

/** The page's token against cross-site request forgery, and the name of the field that carries it. */
interface Token {
  name?: string;
  value?: string;
}

/** The method that an element's `spx-method` asks for, unless that is an ordinary GET. */
export function linkMethodOf({ directives }: Session, element: Element): string | undefined {
  const method = directives.word(element, 'method')?.toUpperCase();
  return method !== 'GET' && element.matches('a[href]') ? method : undefined;
}

/** Turns a click on an `spx-method` link into the submit of a form. Returns the function that does so. */
export function watchMethodLinks(session: Session, claimed: WeakSet<Event>): PostLink {
  const post: PostLink = async (link, method, options) => {
    const url = urlOf(link);
    // The token must not leave the site.
    if (!METHODS.includes(method) || !url || !isLocal(url)) {
      session.log.warn('must send post, put, patch or delete to this origin', link);
      return;
    }
    const token = readToken(session);
    const headers: Record<string, string> = token.value ? { 'X-CSRF-Token': token.value } : {};
    await session.form(createForm(url, method, token), { ...options, element: link, headers });
  };

  const onClick = (event: MouseEvent): void => {
    const path = event.composedPath().filter(isElement);
    const link = path.find((element) => element.matches('a[href]'));
    // A link that is an action is posted by the action.
    if (!link || claimed.has(event)) return;
    const method = linkMethodOf(session, link);
    if (method) session.claim(event, () => post(link, method, { event }));
  };
  // Actions listen on the window, and so claim first.
  document.addEventListener('click', onClick, { signal: session.signal, capture: true });
  return post;
}

function readToken({ directives }: Session): Token {
  const field = all<HTMLInputElement>(document, TOKEN_FIELD).find((each) => !directives.ignores(each));
  return {
    name: csrfMeta(directives, 'param') ?? field?.name,
    value: csrfMeta(directives, 'token') ?? field?.value,
  };
}

function createForm(url: URL, method: string, { name, value }: Token): HTMLFormElement {
  const form = create('form', { method: 'post', action: url.href });
  if (name && value) form.append(create('input', { name, value }));
  // After a real DELETE, `fetch` would follow a 302 with another DELETE.
  if (method !== 'POST') form.append(create('input', { name: '_method', value: method }));
  return form;
}
