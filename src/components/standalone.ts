import { DirectiveReader } from '../shared/directives';
import { createLog, createPlainLog } from '../shared/log';
import type { Page, PageType } from '../shared/page';
import { whenReady } from '../shared/timing';
import { keyOf } from '../shared/url';
import type { Host } from './host';
import { Components, type ComponentInfo } from './reconcile';
import type { Registry } from './registry';

/** How many addresses keep their unmounted instances, where another library changes the page. */
const RECENT_PAGES = 10;

export interface Settings {
  /** The prefix of directives. */
  schema?: string | null;
  logLevel?: number;
}

/** What the start callback gets. */
export interface Session extends Pick<Host, 'page' | 'log' | 'signal'> {
  readonly components: ComponentInfo[];
}

export interface Running {
  components: Components;
  /** Resolves once the first components are mounted. */
  started: Promise<Session>;
  stop(): void;
}

/** Runs components with no navigation around them. They mount once the DOM is ready. */
export function startAlone(registry: Registry, { schema = 'spx', logLevel = 1 }: Settings): Running {
  const controller = new AbortController();
  // Only the development build warns of elements.
  const log = DEVELOPMENT ? createLog(logLevel) : createPlainLog(logLevel);
  const currentPage = followAddress((recentKeys) => components.prune((key) => recentKeys.includes(key)));
  const session: Session & Host = {
    log,
    directives: new DirectiveReader(schema),
    signal: controller.signal,
    get page() {
      return currentPage();
    },
    get components() {
      return components.list();
    },
  };
  const components = new Components(session, registry);
  const started = new Promise<Session>((resolve) => {
    whenReady(session.signal, () => {
      components.flush();
      resolve(session);
    });
  });
  return { components, started, stop: () => controller.abort() };
}

/** What hooks are told of a page that we did not fetch. */
export function describePage(location: URL, type: PageType): Page {
  const { title } = document;
  return { key: keyOf(location), location, type, title, status: 200, data: {}, visits: 1, fragments: [], headers: {} };
}

/** Gives a function for the page at the current address. No event tells of `pushState`, so it looks on each call. */
function followAddress(onChange: (recentKeys: string[]) => void): () => Page {
  let page: Page | undefined;
  let recentKeys: string[] = [];
  return () => {
    const key = keyOf(location);
    if (page?.key === key) return page;
    page = describePage(new URL(location.href), page ? 'visit' : 'initial');
    recentKeys = [...recentKeys.filter((each) => each !== key), key].slice(-RECENT_PAGES);
    onChange(recentKeys);
    return page;
  };
}
