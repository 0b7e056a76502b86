import type { Kernel, Source, VisitOptions } from '../../session';
import { formSetting } from '../../shared/forms';
import { serviceOf, sessionOf, type Session } from '../contract';
import { isForm, isPostForm } from './elements';
import { linkMethodOf, type PostLink } from './links';
import { targetOf, type Mapper } from './mapping';
import { withFields } from './query';
import type { Action, Mapping } from './types';

type Options = VisitOptions & Source;

/** Makes the request that a trigger stands for. A poll has no event. */
export class Requests {
  readonly #kernel: Kernel;
  readonly #session: Session;
  readonly #mapper: Mapper;
  readonly #postLink: PostLink;

  constructor(kernel: Kernel, mapper: Mapper, postLink: PostLink) {
    this.#kernel = kernel;
    this.#session = sessionOf(kernel);
    this.#mapper = mapper;
    this.#postLink = postLink;
  }

  /** Fetches for an action. */
  fetch(action: Pick<Action, 'url' | 'history'>, mappings: Mapping[], element: Element, event?: Event): unknown {
    const session = this.#session;
    // An action in code is there on every page, and its targets may not be.
    if (!document.querySelector(mappings.map(targetOf).join())) {
      if (event) session.log.warn('has no target', element);
      return;
    }
    const options = { ...this.#mapper(mappings), history: action.history, event, quiet: !event };
    const submitter = submitterOf(element, event);
    if (isForm(element) && isPostForm(element, submitter)) return this.#send(element, { ...options, submitter });

    const method = linkMethodOf(session, element);
    if (method) return this.#postLink(element, method, options);

    const url = urlFor(action.url, element, event);
    if (url) return session.visit(withFields(url, element, submitter), { ...options, element });
  }

  /** Submits an `spx-submit` form, which has mappings where it is an action too. */
  async submit(form: HTMLFormElement, mappings?: Mapping[], event?: Event, delay = 0): Promise<void> {
    const { directives } = this.#session;
    const isTyping = delay > 0 || !event || event.type === 'input';
    // While its POST is in flight, the form would take another submit for a double click.
    const isPosting = isPostForm(form) && form.ariaBusy === 'true';
    if (!isTyping && !isPosting) {
      form.requestSubmit();
      return;
    }
    // Half-typed input is no mistake to point out yet.
    if (form.matches(':invalid:not([novalidate])')) return;

    const mapped = mappings && this.#mapper(mappings);
    const options: Options = { ...mapped, event, quiet: !event, cache: false };
    // A frame updates itself in place, and has its own say on the address.
    const namesParts = mappings || ['hydrate', 'target'].some((name) => directives.get(form, name) !== undefined);
    if (!namesParts && serviceOf(this.#kernel, 'frames')?.isInFrame(form)) return this.#send(form, options);

    // Only an update in place keeps what is typed while the request is under way.
    if (isTyping && directives.get(form, 'hydrate') === undefined) options.hydrate ??= [];
    if (!isPostForm(form) && !directives.get(form, 'history')) {
      const staysOnPage = resolve(form.getAttribute('action')).pathname === location.pathname;
      options.history = staysOnPage ? 'replace' : 'push';
    }
    await this.#send(form, options);
  }

  async #send(form: HTMLFormElement, options: Options): Promise<void> {
    const type = options.event?.type ?? '';
    // Custom events such as `quiz:submit` count too.
    const isDeliberate = type.includes('submit') || type.includes('click');
    const page = await this.#session.form(form, { ...options, draft: isPostForm(form) && !isDeliberate });
    if (options.history && page.outcome === 'rendered' && page.title) document.title = page.title;
  }
}

function submitterOf(element: Element, event?: Event): HTMLElement | undefined {
  if (event?.target !== element) return;
  return (event as SubmitEvent).submitter ?? undefined;
}

/** Where an action fetches from. Gives nothing where it declines. */
function urlFor(url: Action['url'], element: Element, event?: Event): URL | undefined {
  if (typeof url === 'function') {
    const chosen = url(element, event);
    return chosen ? resolve(chosen) : undefined;
  }
  if (url) return resolve(url);
  // A link that has lost its address, as after the last page, leads nowhere.
  if (element.matches('a:not([href])')) return;
  return resolve(element.getAttribute('href') || formSetting(element, submitterOf(element, event), 'action'));
}

function resolve(address: string | URL | null): URL {
  return new URL(address || location.href, document.baseURI);
}
