import type { Session, Source, VisitOptions } from '../index';
import { all } from '../shared/dom';
import { formSetting } from '../shared/forms';
import { isPost } from './elements';
import { linkMethodOf, type PostLink } from './links';
import { targetOf, type Mapper } from './mapping';
import type { Action, Binding, Mapping } from './types';

export interface Requests {
  /** Fetches for an action. */
  fetch(action: Pick<Action, 'url' | 'history'>, mappings: Mapping[]): Binding['run'];
  /** Submits an `spx-submit` form, which has mappings where it is an action too. */
  submit(mappings?: Mapping[]): Binding['run'];
}

export function createRequests(session: Session, map: Mapper, postLink: PostLink): Requests {
  const { directives } = session;

  const send = async (form: HTMLFormElement, options: VisitOptions & Source): Promise<void> => {
    const draft = isPost(form) && !/submit|click/.test(options.event?.type ?? '');
    const page = await session.form(form, { ...options, draft });
    if (options.history && page.outcome === 'rendered' && page.title) document.title = page.title;
  };

  return {
    fetch:
      ({ url, history }, mappings) =>
      (element, event) => {
        // An action in code is there on every page, and its targets may not be.
        if (!document.querySelector(`${mappings.map(targetOf)}`))
          return event && session.log.warn('has no target', element);
        const options = { ...map(mappings), history, event, quiet: !event };
        const submitter = (event?.target === element && (event as SubmitEvent).submitter) || undefined;
        if (isPost(element, submitter)) return send(element as HTMLFormElement, { ...options, submitter });
        if (linkMethodOf(session, element)) return postLink(element, options);

        const given = typeof url === 'function' ? url(element, event) : url;
        // A link that has lost its address, as after the last page, leads nowhere.
        if (!given && (typeof url === 'function' || element.matches('a:not([href])'))) return;
        const address = given || element.getAttribute('href') || formSetting(element, submitter, 'action');
        return session.visit(withFields(resolve(address), element, submitter), {
          ...options,
          element,
        });
      },

    submit: (mappings) => (element, event, delay) => {
      const form = element as HTMLFormElement;
      const isTyping = delay || !event || event.type === 'input';
      // While its POST is in flight, the form would take another submit for a double click.
      if (!isTyping && !(isPost(form) && form.ariaBusy === 'true')) return form.requestSubmit();
      // Half-typed input is no mistake to point out yet.
      if (form.matches(':invalid:not([novalidate])')) return;
      const options: VisitOptions & Source = { ...(mappings && map(mappings)), event, quiet: !event, cache: false };
      // Only an update in place keeps what is typed while the request is under way.
      if (isTyping && directives.get(form, 'hydrate') === undefined) options.hydrate ??= [];
      if (!isPost(form) && !directives.get(form, 'history'))
        options.history = resolve(form.getAttribute('action')).pathname === location.pathname ? 'replace' : 'push';
      return send(form, options);
    },
  };
}

function resolve(address: string | URL | null): URL {
  return new URL(address || location.href, document.baseURI);
}

/** Sets the values of a form, or of one field, in the query. */
function withFields(url: URL, element: Element, submitter?: HTMLElement): URL {
  const { name } = element as HTMLInputElement;
  // As when it is submitted, a form replaces the whole query.
  if (element.matches('form')) {
    url.search = `${new URLSearchParams(new FormData(element as HTMLFormElement, submitter) as never)}`;
  } else if (name) {
    url.searchParams.delete(name);
    for (const { value } of chosenWith(element as HTMLInputElement)) if (value) url.searchParams.append(name, value);
  }
  return url;
}

/** What holds a field's values: a list's options, the ticked boxes of the same name, or else the field itself. */
function chosenWith(field: HTMLInputElement): HTMLInputElement[] {
  if (field.matches('select')) return all(field, ':checked');
  if (field.type !== 'checkbox') return [field];
  return all<HTMLInputElement>(document, ':checked').filter(
    ({ name, form }) => name === field.name && form === field.form,
  );
}
