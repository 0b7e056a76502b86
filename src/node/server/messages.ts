import { MESSAGE_TYPE } from '../../shared/messages';
import { Html, toMarkup } from './html';
import type { NodeRequest, NodeResponse } from './node';
import { OWNER } from './options';

/** An id, or a selector for any number of elements. */
export type Target = string | { targets: string };

/** One or more actions, or elements that are morphed in by id. */
export type Message = Html | Message[];

const CONTENT_TYPE = `${MESSAGE_TYPE}; charset=utf-8`;

/** Builds the actions of a message. Content is text, unless it is `Html`. */
export const message = {
  append: (target: Target, content: unknown): Html => withContent('append', target, content),
  prepend: (target: Target, content: unknown): Html => withContent('prepend', target, content),
  before: (target: Target, content: unknown): Html => withContent('before', target, content),
  after: (target: Target, content: unknown): Html => withContent('after', target, content),
  replace: (target: Target, content: unknown): Html => withContent('replace', target, content),
  update: (target: Target, content: unknown): Html => withContent('update', target, content),
  remove: (target: Target): Html => new Html(`<spx-stream action="remove" ${attributeFor(target)}></spx-stream>`),
  /** The tab whose request had this `X-Turbo-Request-Id` skips it. */
  refresh: (requestId?: string): Html =>
    new Html(`<spx-stream action="refresh"${requestId ? ` request-id="${toMarkup(requestId)}"` : ''}></spx-stream>`),
  address: (url: string | URL, history: 'push' | 'replace' = 'replace'): Html =>
    new Html(`<spx-stream action="address" url="${toMarkup(`${url}`)}" history="${toMarkup(history)}"></spx-stream>`),
};

/** Whether the request may be answered with a message. One from a browser without the plugin may not. */
export function acceptsMessage({ headers }: Request | NodeRequest): boolean {
  const accept = typeof headers.get === 'function' ? headers.get('accept') : Reflect.get(headers, 'accept');
  return `${accept}`.toLowerCase().includes(MESSAGE_TYPE);
}

/** Answers a form in Express or plain Node, with the status that the response has. */
export function sendMessage(response: Pick<NodeResponse, 'setHeader' | 'end'>, content: Message): void {
  const body = markupOf(content);
  response.setHeader('Content-Type', CONTENT_TYPE);
  response.setHeader('Cache-Control', 'no-store');
  response.end(body);
}

/** Answers a form in the Fetch API. */
export function messageResponse(content: Message, init: ResponseInit = {}): Response {
  const headers = new Headers(init.headers);
  headers.set('Content-Type', CONTENT_TYPE);
  headers.set('Cache-Control', 'no-store');
  return new Response(markupOf(content), { ...init, headers });
}

/** A plain string is refused: nothing tells whether its text has been escaped. */
export function markupOf(content: Message): string {
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (content instanceof Html) return content.toString();
  throw new TypeError(
    `${OWNER}: a message must come from message, html or trustedHtml, and not be a ${typeof content}`,
  );
}

function withContent(action: string, target: Target, content: unknown): Html {
  const start = `<spx-stream action="${action}" ${attributeFor(target)}>`;
  return new Html(`${start}<template>${toMarkup(content)}</template></spx-stream>`);
}

function attributeFor(target: Target): string {
  const [name, value] = typeof target === 'string' ? ['target', target] : ['targets', target?.targets];
  if (typeof value !== 'string' || !value.trim())
    throw new TypeError(`${OWNER}: a target must be an id or { targets }`);
  return `${name}="${toMarkup(value)}"`;
}
