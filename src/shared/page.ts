import { keyOf } from './url';

/** How a page was reached. */
export type PageType =
  'initial' | 'visit' | 'submit' | 'popstate' | 'prefetch' | 'reload' | 'hydrate' | 'append' | 'frame';

/** How a visit ended. */
export type Outcome = 'rendered' | 'stayed' | 'handed-over' | 'cancelled' | 'aborted' | 'failed';

export interface Page {
  /** Path and query: what the cache knows the page by. */
  key: string;
  /** The address, after redirects once the reply is there. */
  location: URL;
  title: string;
  /** The HTTP status, or 0 before the reply. */
  status: number;
  type: PageType;
  /** The `spx-data:*` values of the link or form that led here. */
  data: Record<string, unknown>;
  /** How often the page has been shown since the last full load. */
  visits: number;
  /** Selectors of the elements that change. A `visit` listener may edit them. */
  fragments: string[];
  /** Extra request headers. A `fetch` listener may edit them. */
  headers: Record<string, string>;
  /** Set once the visit has ended. */
  outcome?: Outcome;
  /** Why the visit was handed over, if it was. */
  reason?: string;
}

export function createPage(location: URL, type: PageType, fragments: string[] = [], data = {}): Page {
  return { key: keyOf(location), location, type, fragments, data, title: '', status: 0, visits: 0, headers: {} };
}

/** Whether a visit that leaves the page was redirected, so that the browser could ask for its end with a GET. */
export function isRedirectedAway(visit: { inPlace: boolean }, reply: { redirected?: boolean }): boolean {
  return !!reply.redirected && !visit.inPlace;
}

/** Whether loading gave a reply, rather than an outcome or a plugin's own rendering. */
export function isReply<Loaded>(loaded: Loaded): loaded is Extract<Loaded, { status: number }> {
  return typeof loaded === 'object' && 'status' in Object(loaded);
}
