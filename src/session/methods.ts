import { actionOf, formSetting } from '../shared/forms';
import type { Page } from '../shared/page';
import { isLocal, keyOf, toUrl, urlOf } from '../shared/url';
import { markActiveLinks } from './steps/activate';
import { capture } from './history/capture';
import { checkVisitOptions, toSelectors } from './intent';
import { fetchPage } from './network/pages';
import { navigate, submitForm } from './navigate';
import type { Session } from './session';
import type { Intent, VisitOptions } from './types';

type Address = string | URL;

/** A page in the cache. */
export interface CachedPage {
  page: Page;
  html: string;
}

/** Ties a visit that code starts to the element and event behind it. */
export type Source = Pick<Intent, 'element' | 'submitter' | 'event' | 'quiet'>;

/** The methods that need a session. Those that visit resolve to the page however the visit ends: see `page.outcome`. */
export interface Methods {
  visit(url: Address, options?: VisitOptions & Source): Promise<Page>;
  /** Refetches the current page and morphs it in place. */
  reload(): Promise<Page>;
  /** Fetches a page and morphs only the matches in place. `!selector` preserves. */
  hydrate(url: Address, selectors?: string | string[], history?: 'push' | 'replace'): Promise<Page>;
  form(form: HTMLFormElement, options?: VisitOptions & Source & { draft?: boolean }): Promise<Page>;
  /** Resolves to the page once it is cached, or to nothing where it must not or cannot be. */
  prefetch(urlOrLink: Address | Element): Promise<Page | undefined>;
  /** A same-origin page, past the cache. */
  fetch(url: Address): Promise<Document>;
  /** Visits a page, letting `edit` change both documents before the swap. */
  render(url: Address, edit: NonNullable<Intent['edit']>): Promise<Page>;
  /** Changes the address without loading. */
  push(url: Address, title?: string): void;
  replace(url: Address, title?: string): void;
  /** Saves the live DOM into the cached copy. */
  capture(selectors?: string | string[]): void;
  /** All cached pages by key, or the one for this address. */
  cache(): Record<string, CachedPage>;
  cache(url: Address): CachedPage | undefined;
  clear(urls?: Address | Address[]): void;
  /** Leaves navigation to the browser until `resume`. */
  pause(): void;
  resume(): void;
}

/** `started` resolves once the DOM is ready. */
export function createMethods(session: Session, started: Promise<unknown>): Methods {
  const start = async (
    url: URL,
    { element, submitter, event, quiet, ...options }: VisitOptions & Source,
    more?: Partial<Intent>,
  ): Promise<Page> => {
    checkVisitOptions(options);
    if (!isLocal(url) && (options.method || options.hydrate)) throw notLocal(url);
    await started;
    return navigate(session, { url, options, element, submitter, event, quiet, ...more });
  };
  const readdress =
    (mode: 'push' | 'replace') =>
    (url: Address, title?: string): void => {
      session.history.write(mode, resolve(url));
      if (title !== undefined) document.title = title;
      session.relocate();
      markActiveLinks(session);
    };

  return {
    visit: async (url, options = {}) => start(resolve(url), options),
    reload: () => start(new URL(location.href), {}, { type: 'reload' }),
    hydrate: async (url, selectors = [], history) => start(resolve(url), { hydrate: selectors, history }),
    render: async (url, edit) => start(resolve(url), {}, { edit }),
    async form(form, { element, submitter, event, quiet, draft, ...options } = {}): Promise<Page> {
      if (!(form instanceof HTMLFormElement)) throw new TypeError('spx: form() takes a <form> element');
      const action = resolve(actionOf(form, submitter) ?? '');
      if (!isLocal(action)) throw notLocal(action);
      checkVisitOptions(options);
      await started;
      // With an event, the browser or a plugin has decided on the submit already.
      const isChecked = !event && !quiet && !draft && formSetting(form, submitter, 'novalidate') === null;
      if (isChecked && !form.reportValidity()) return session.page;
      return submitForm(session, form, { submitter, event, quiet, draft, options }, element ?? submitter);
    },
    async prefetch(target): Promise<Page | undefined> {
      const link = target instanceof Element ? target : undefined;
      const url = resolve((link?.matches('[*|href]') && urlOf(link)) || (target as Address));
      await started;
      return session.prefetcher.prefetch(url, 'ahead', link);
    },
    async fetch(address): Promise<Document> {
      const url = resolve(address);
      if (!isLocal(url)) throw notLocal(url);
      await started;
      const reply = await fetchPage(session, session.createPage(url, 'visit', []), {
        method: 'GET',
        init: { cache: 'no-cache' },
      });
      if (reply?.html === undefined) throw new TypeError(`spx: ${keyOf(url)} gave no HTML page`);
      return session.documents.take(reply);
    },
    push: readdress('push'),
    replace: readdress('replace'),
    capture: (selectors) => capture(session, selectors ? toSelectors(selectors, session.directives) : undefined),
    cache: ((url?: Address) => {
      const pages = Object.fromEntries(
        session.cache.copies.map(({ page, reply }) => [page.key, { page, html: reply.html }]),
      );
      return url === undefined ? pages : pages[keyOf(resolve(url))];
    }) as Methods['cache'],
    clear: (urls) => session.purge(urls === undefined ? urls : [urls].flat().map((url) => keyOf(resolve(url)))),
    pause: () => void (session.paused = true),
    resume: () => void (session.paused = false),
  };
}

function resolve(address: Address): URL {
  const url = typeof address === 'string' || address instanceof URL ? toUrl(address) : undefined;
  if (!url || url.protocol === 'javascript:') throw new TypeError(`spx: "${address}" is not the address of a page`);
  return url;
}

function notLocal(url: URL): Error {
  return new TypeError(`spx: ${url.href} is on another origin`);
}
