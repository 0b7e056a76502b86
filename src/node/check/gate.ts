// Every request of the browser passes here. Playwright's own routing would miss redirects and turn the cache off.
import { STATUS_CODES } from 'node:http';
import type { Browser, CDPSession } from 'playwright-core';
import { toUrl } from '../../shared/url';
import type { Edit } from './cures/edits';
import { isUtf16 } from './encoding';
import type { Options } from './options';
import { objectionToPage, objectionToRequest } from './rules';
import { allowTag, isWholePage, withTag, type Tag } from './tag';

interface Header {
  name: string;
  value: string;
}

interface Paused {
  requestId: string;
  request: { url: string; method: string; headers: Record<string, string> };
  resourceType: string;
  responseErrorReason?: string;
  responseStatusCode?: number;
  responseHeaders?: Header[];
}

export interface Blocked {
  method: string;
  url: string;
  reason: string;
}

/** What is done to each page. The edit comes second, and so finds the tag. */
export interface Changes {
  tag?: Tag;
  edit?: Edit;
}

const PAGE_TYPES = ['Document', 'Fetch', 'XHR'] as const;
const POLICY = 'content-security-policy';
const REDIRECTS = [301, 302, 303, 307, 308];

function headerOf(headers: Header[], wanted: string): string {
  return headers.find(({ name }) => name.toLowerCase() === wanted)?.value ?? '';
}

/** Several policy headers mean the same as one with commas. */
function splitPolicy(headers: Header[]): { policy: string; others: Header[] } {
  const policies = headers.filter(({ name }) => name.toLowerCase() === POLICY);
  const others = headers.filter((header) => !policies.includes(header));
  return { policy: policies.map(({ value }) => value).join(', '), others };
}

/** Stops what is not safe on a live site, and adds the tag to its pages. */
export class Gate {
  readonly blocked: Blocked[] = [];
  readonly #session: CDPSession;
  readonly #options: Options;
  readonly #tag: Tag | undefined;
  readonly #edit: Edit;

  private constructor(session: CDPSession, options: Options, { tag, edit = (page): Buffer => page }: Changes) {
    this.#session = session;
    this.#options = options;
    this.#tag = tag;
    this.#edit = edit;
  }

  static async open(browser: Browser, options: Options, changes: Changes): Promise<Gate> {
    const session = await browser.newBrowserCDPSession();
    const gate = new Gate(session, options, changes);
    // The page may have given the request up meanwhile. One that is not answered is never sent.
    session.on('Fetch.requestPaused', (paused) => gate.#answer(paused).catch(() => gate.#fail(paused)));
    const urlPattern = `${options.url.origin}/*`;
    const replies = PAGE_TYPES.map((resourceType) => ({ urlPattern, resourceType, requestStage: 'Response' as const }));
    await session.send('Fetch.enable', { patterns: [{ urlPattern: '*' }, ...replies] });
    return gate;
  }

  close(): Promise<void> {
    return this.#session.detach();
  }

  #answer(paused: Paused): Promise<unknown> {
    const isReply = paused.responseStatusCode !== undefined || paused.responseErrorReason !== undefined;
    return isReply ? this.#onReply(paused) : this.#onRequest(paused);
  }

  async #onRequest(paused: Paused): Promise<unknown> {
    const { requestId, request, resourceType } = paused;
    const added = this.#tag ? [...this.#tag.scripts, ...this.#tag.laterFiles] : [];
    const script = added.find(({ url }) => url === request.url);
    if (script) {
      const headers = [{ name: 'Content-Type', value: 'text/javascript; charset=utf-8' }];
      return this.#fulfill(paused, headers, Buffer.from(script.code));
    }
    const url = new URL(request.url);
    const reason = objectionToRequest(request.method, url, resourceType, this.#options);
    if (reason) return this.#block(paused, url, reason);
    const { authorization, url: site } = this.#options;
    if (!authorization || url.origin !== site.origin) return this.#session.send('Fetch.continueRequest', { requestId });
    const headers = Object.entries({ authorization, ...request.headers }).map(([name, value]) => ({ name, value }));
    return this.#session.send('Fetch.continueRequest', { requestId, headers });
  }

  async #onReply(paused: Paused): Promise<unknown> {
    const { requestId, request, resourceType, responseStatusCode = 0, responseHeaders: headers = [] } = paused;
    const isRedirect = REDIRECTS.includes(responseStatusCode);
    const target = isRedirect ? toUrl(headerOf(headers, 'location'), request.url) : undefined;
    if (target && target.origin !== this.#options.url.origin) {
      return this.#block(paused, target, objectionToPage(target, this.#options) ?? '');
    }
    const isHtml = /^\s*text\/html/i.test(headerOf(headers, 'content-type'));
    if (isRedirect || !isHtml) return this.#session.send('Fetch.continueRequest', { requestId });

    // A run without the tag waits for the whole page too, so that the times can be compared.
    const { body, base64Encoded } = await this.#session.send('Fetch.getResponseBody', { requestId });
    const page = Buffer.from(body, base64Encoded ? 'base64' : 'utf8');
    const kept = headers.filter(({ name }) => !/^content-(length|encoding)$/i.test(name));
    const tag = resourceType === 'Document' || isWholePage(page) ? this.#tag : undefined;
    if (!tag) return this.#fulfill(paused, kept, this.#edit(page));
    if (isUtf16(page))
      return this.#block(paused, new URL(request.url), 'it is encoded as UTF-16, so no tag can be added');
    const { policy, others } = splitPolicy(kept);
    const allowing = policy ? [{ name: POLICY, value: allowTag(policy, tag) }] : [];
    return this.#fulfill(paused, [...others, ...allowing], this.#edit(withTag(page, tag, policy)));
  }

  #fulfill({ requestId, responseStatusCode = 200 }: Paused, responseHeaders: Header[], body: Buffer): Promise<unknown> {
    const responsePhrase = STATUS_CODES[responseStatusCode] ?? 'Unknown';
    const reply = { responseCode: responseStatusCode, responsePhrase, responseHeaders };
    return this.#session.send('Fetch.fulfillRequest', { requestId, ...reply, body: body.toString('base64') });
  }

  #block(paused: Paused, { href }: URL, reason: string): Promise<unknown> {
    this.blocked.push({ method: paused.request.method, url: href, reason });
    return this.#fail(paused);
  }

  /** An aborted navigation leaves the page as it is. */
  #fail({ requestId }: Paused): Promise<unknown> {
    return this.#session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' }).catch(() => {});
  }
}
