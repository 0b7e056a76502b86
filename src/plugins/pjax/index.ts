import type { PageRequest, Plugin, Reply, Session } from '../../entries';
import { decodeBytes } from '../../shared/headers';
import { isWholePage } from '../../shared/html';
import { checkOptions, type Rules } from '../../shared/options';
import { isReply } from '../../shared/page';
import { withAnnouncedUrl, withParam } from './address';
import { wrap } from './wrap';

export interface PjaxOptions {
  /** Selector of the element that bare content fills, on visits that change it. */
  container?: string;
  /** Whether GET requests get `_pjax` in their query, which keeps caches right where the server sends no `Vary`. */
  param?: boolean;
}

const CONTAINER = 'X-PJAX-Container';
const OPTION_RULES: Rules = { container: 'string', param: 'boolean' };

/** Speaks the protocol of jquery-pjax: asks for bare content, and lets the reply name its address and container. */
export function pjax(options: PjaxOptions = {}): Plugin {
  checkOptions(options, OPTION_RULES, 'pjax');
  return (session) => {
    session.use('request', async (request, next) => {
      const container = chooseContainer(request.fragments, options.container);
      if (container) askForContent(request, container, options.param ?? true);
      const reply = await next();
      return withFragment(session, withAnnouncedUrl(reply), container);
    });
    session.use('load', async (visit, next) => {
      const loaded = await next();
      if (!isReply(loaded) || visit.type === 'append') return loaded;
      const container = containerOf(loaded);
      if (container && find(container)) visit.page.fragments = [container];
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
  request.url = withParam(request.url, container);
}

/** Makes bare content into what the core knows: a page that has the fragment. */
function withFragment(session: Session, reply: Reply, asked?: string): Reply {
  const container = containerOf(reply) || asked;
  const element = container && find(container);
  if (!element || !reply.html || isWholePage(reply.html)) return reply;
  if (session.parse(reply.html).querySelector(container)) return reply;

  // The headers travel with a cached copy, and say that it serves this container only.
  const headers = new Headers(reply.headers);
  headers.set(CONTAINER, toAscii(container));
  headers.append('Vary', CONTAINER);
  return { ...reply, headers, html: wrap(reply.html, element) };
}

function containerOf({ headers }: Reply): string {
  return decodeBytes(headers.get(CONTAINER) ?? '');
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
  const oneLine = selector.replace(/[\t\n\r]/g, ' ');
  return oneLine.replace(/[^ -~]/gu, (letter) => `\\${letter.codePointAt(0)?.toString(16)} `);
}
