import type { PageRequest, Plugin, Reply, Session } from '../index';
import { isBare, wrap } from './wrap';

export interface PjaxOptions {
  /** Selector of the element that bare content fills, on visits that change it. */
  container?: string;
  /** Whether GET requests get `_pjax` in their query, which keeps caches right where the server sends no `Vary`. */
  param?: boolean;
}

const CONTAINER = 'X-PJAX-Container';
const OPTION_TYPES: Record<string, string> = { container: 'string', param: 'boolean' };

/** Speaks the protocol of jquery-pjax: asks for bare content, and lets the reply name its address and container. */
export function pjax(options: PjaxOptions = {}): Plugin {
  for (const [name, value] of Object.entries(options)) {
    const type = OPTION_TYPES[name];
    if (!type) throw new TypeError(`pjax: unknown option "${name}". Use container or param.`);
    if (value !== undefined && typeof value !== type) throw new TypeError(`pjax: option "${name}" must be a ${type}.`);
  }

  return (session) => {
    session.use('request', async (request, next) => {
      const container = chooseContainer(request.fragments, options.container);
      if (container) askForContent(request, container, options.param ?? true);
      return adapt(session, await next(), container);
    });
    session.use('load', async (visit, next) => {
      const loaded = await next();
      const container = typeof loaded === 'object' && 'headers' in loaded && loaded.headers.get(CONTAINER);
      if (container && find(container) && visit.type !== 'append') visit.page.fragments = [container];
      return loaded;
    });
  };
}

export default pjax;

/** Bare content does not say where it belongs, so it is asked for only where that is clear. */
function chooseContainer(fragments: string[], configured?: string): string | undefined {
  const element = configured && find(configured);
  if (element && fragments.some((selector) => find(selector)?.contains(element))) return configured;
  if (fragments.includes('body')) return;
  if (fragments.length === 1) return fragments[0];
  return fragments.find((selector) => find(selector)?.matches('main, #main'));
}

function askForContent(request: PageRequest, container: string, param: boolean): void {
  request.headers = { 'X-PJAX': 'true', [CONTAINER]: toAscii(container), ...request.headers };
  if (!param || request.method.toUpperCase() !== 'GET') return;
  request.url = new URL(request.url);
  request.url.search += `${request.url.search && '&'}_pjax=${encodeURIComponent(container)}`;
}

/** Turns a classic reply into one that the core knows: the fragment, under the address to show. */
function adapt(session: Session, reply: Reply, asked?: string): Reply {
  const actual = withoutParam(reply.url);
  const url = withoutParam(announcedUrl(reply) ?? actual);
  const adapted = { ...reply, url, redirected: reply.redirected || url.href !== actual.href };
  const container = reply.headers.get(CONTAINER) ?? asked;
  const element = container && find(container);
  if (!element || !reply.html || !isBare(reply.html)) return adapted;
  if (session.parse(reply.html).querySelector(container)) return adapted;

  // The headers travel with a cached copy, and say that it serves this container only.
  const headers = new Headers(reply.headers);
  headers.set(CONTAINER, toAscii(container));
  headers.append('Vary', CONTAINER);
  return { ...adapted, headers, html: wrap(reply.html, element) };
}

function announcedUrl({ headers, url }: Reply): URL | undefined {
  const value = headers.get('X-PJAX-URL');
  const announced = value && URL.canParse(value, url) ? new URL(value, url) : undefined;
  return announced?.origin === url.origin ? announced : undefined;
}

/** `searchParams.delete` would rewrite the rest of the query. */
function withoutParam(url: URL): URL {
  const clean = new URL(url);
  const pairs = url.search.slice(1).split('&');
  if (url.search) clean.search = pairs.filter((pair) => !pair.startsWith('_pjax=')).join('&');
  clean.hash = '';
  return clean;
}

/** A selector from a server may be invalid. */
function find(selector: string): Element | null {
  try {
    return document.querySelector(selector);
  } catch {
    return null;
  }
}

/** A header takes only ASCII, and CSS has escapes for the rest. */
function toAscii(selector: string): string {
  return selector
    .replace(/[\t\n\r]/g, ' ')
    .replace(/[^ -~]/gu, (letter) => `\\${letter.codePointAt(0)!.toString(16)} `);
}
