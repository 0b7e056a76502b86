import type { Options, Session as PublicSession } from './api';
import { Components } from './components/reconcile';
import type { Registry } from './components/registry';
import type { Parser } from './morph/parse';
import { observe, type Observers } from './observers';
import { finishPage, markActiveLinks } from './session/steps/activate';
import { adoptFirstPage } from './session/page/first-page';
import { createMethods } from './session/methods';
import { followLink, submitForm, traverse, useControl } from './session/navigate';
import { checkName } from './session/options';
import { Session } from './session/session';
import { navigationTiming, restoreFirstPage, whenReady } from './session/page/start';
import type { Config } from './shared/config';
import type { Hooks } from './shared/hooks';
import { onAbort } from './shared/timing';

/** What outlives a session. */
export interface Lasting {
  hooks: Hooks;
  registry: Registry;
  parser: Parser;
  /** Whether a session has run in this document before. */
  hasRun: boolean;
}

export interface Connection {
  session: Session;
  components: Components;
  api: PublicSession;
  started: Promise<PublicSession>;
  disconnect(): void;
}

/** Wires session, components, observers and plugins together, and starts them once the DOM is ready. */
export function connect(
  config: Config,
  { plugins = [] }: Options,
  { hooks, registry, parser, hasRun }: Lasting,
): Connection {
  const controller = new AbortController();
  const { signal } = controller;
  const isRestored = !hasRun && /reload|back_forward/.test(navigationTiming()?.type ?? '');
  const session: Session = new Session({
    config,
    hooks,
    parser,
    signal,
    isReturn: hasRun || isRestored,
    onMove: (traversal) => void started.then(() => traverse(session, traversal)),
  });
  const components = (session.components = new Components(session, registry));
  let observers: Observers | undefined;

  const start = (): void => {
    adoptFirstPage(session);
    observers = observe({
      config,
      signal,
      directives: session.directives,
      takes: (url) => session.takes(url),
      encoding: () => session.encoding,
      follow: (link, url, event) => followLink(session, link, url, event),
      submit: (form, event) => void submitForm(session, form, { event, submitter: event.submitter ?? undefined }),
      control: (control, event) => useControl(session, control, event),
      purge: () => session.purge(),
      isSending: (href) => session.traffic.isSending((visit) => visit.url.href === href),
      prefetch: (url, cause, link) => void session.prefetcher.prefetch(url, cause, link),
    });
    session.onMorph = observers.scan;
    document.addEventListener('spx:load', observers.reset, { signal });
    // A filter that the visitor sets brings a new list, which may lead to the same addresses again.
    document.addEventListener('spx:visit', ({ detail }) => detail.event && observers!.reset(), { signal });
    for (const plugin of plugins) {
      attempt(() => {
        const cleanUp = plugin(api);
        if (typeof cleanUp === 'function') onAbort(signal, () => attempt(cleanUp as () => void));
      });
    }
    // The link of an infinite scroll must not be followed before its earlier items are back.
    void Promise.resolve(isRestored && restoreFirstPage(session)).then(() => signal.aborted || session.onMorph());
    markActiveLinks(session);
    components.flush();
    hooks.emit('connect', { page: session.page });
    finishPage(session);
  };
  const attempt = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      session.log.error('a plugin threw', error);
    }
  };
  const started = new Promise<PublicSession>((resolve) =>
    whenReady(signal, () => {
      start();
      resolve(api);
    }),
  );

  const api: PublicSession = {
    ...createMethods(session, started),
    config,
    signal,
    directives: session.directives,
    log: session.log,
    get page() {
      return session.page;
    },
    get usage() {
      return { pages: session.cache.copies.length, size: session.cache.size };
    },
    get components() {
      return components.list();
    },
    on(name, listener) {
      return hooks.on(name, listener, signal);
    },
    use(step, middleware) {
      checkName(step, Object.keys(session.steps));
      return session.steps[step].use(middleware);
    },
    parse: (html) => parser.document(html),
    claim: (event, work) => observers?.claim(event, work),
    observe: () => observers?.scan(true),
  };
  return { session, components, api, started, disconnect: () => controller.abort() };
}
