import { hasPolicyHeader, Policy } from '../../morph/policy';
import { addressOf } from '../../morph/resources';
import type { Directives } from '../../shared/directives';
import { all } from '../../shared/dom';
import type { Log } from '../../shared/log';
import type { Reply } from '../types';

/** Whether an element has become `document.title`, `document.head` or `document.body`, or one of the reply would. */
function hasShadowingName(next: Document, html: string): boolean {
  const { title, head, body } = document;
  if (typeof title !== 'string' || head?.localName !== 'head' || body?.localName !== 'body') return true;
  // Searching the text first is quicker.
  const selector = ':is(img,form,embed,object,iframe):is([name=title],[name=head],[name=body])';
  return /name\s*=\s*["']?(title|head|body)/i.test(html) && !!next.querySelector(selector);
}

const importMapsOf = (source: Document): string[] =>
  all(source, 'script[type=importmap i]').map((map) => map.textContent.replace(/\s/g, ''));

const versionOf = (source: Document): string | undefined =>
  source.querySelector<HTMLMetaElement>('meta[name=spx-version i]')?.content;

/** The headers that set what a document may do, less their parameters, which only say where reports go. */
const powersOf = (headers: Headers): string =>
  ['permissions-policy', 'cross-origin-opener-policy', 'cross-origin-embedder-policy']
    .map((name) => headers.get(name)?.replace(/;[^,]*/g, ''))
    .join('\n');

/** What a full load fixed for the life of this document. A page that needs otherwise needs a full load. */
export class Deployment {
  /** The rules of the document's Content Security Policy. Undefined where it has one that we cannot read. */
  policyRules = hasPolicyHeader() ? undefined : new Policy(undefined, document).rules;
  readonly #directives: Directives;
  readonly #log: Log;
  readonly #importMaps = importMapsOf(document);
  #assets: string[];
  #metaVersion = versionOf(document);
  #headerVersion?: string | null;
  #powers?: string;

  constructor(directives: Directives, log: Log) {
    this.#directives = directives;
    this.#log = log;
    this.#assets = this.#assetsOf(document, document.baseURI);
  }

  /** Learns what only the first page's own reply can tell. */
  adopt(source: Document, headers: Headers): void {
    this.policyRules = new Policy(headers, source).rules;
    this.#headerVersion = headers.get('X-SPX-Version');
    this.#powers = powersOf(headers);
  }

  /** Why the page cannot be shown in this document, if so. */
  conflict(next: Document, base: string, { headers, html, encoding }: Reply, { rules }: Policy): string | undefined {
    const [header, meta] = [headers.get('X-SPX-Version'), versionOf(next)];
    this.#headerVersion ||= header;
    this.#metaVersion ||= meta;
    const assets = this.#assetsOf(next, base);
    // An asset that only comes or only goes belongs to one of the pages. One that changed does both.
    const hasChangedAsset =
      assets.some((asset) => !this.#assets.includes(asset)) && this.#assets.some((asset) => !assets.includes(asset));
    if (hasChangedAsset || (header && header !== this.#headerVersion) || (meta && meta !== this.#metaVersion)) {
      return 'there is a new deployment';
    }
    this.#assets = [...new Set([...this.#assets, ...assets])];
    if (importMapsOf(next).some((map) => !this.#importMaps.includes(map))) {
      this.#log.warn('a new <script type="importmap"> needs a full load. Use the same one on every page');
      return 'the import map differs';
    }
    // The query of a link is sent in the encoding of the document.
    const isRecoded = encoding !== document.characterSet.toLowerCase();
    if (isRecoded && /href=[^\s>?]{0,999}\?[^\s>]{0,999}[^\0-\x7f]/i.test(html!)) return 'the encoding differs';
    if (hasShadowingName(next, html!)) return 'a name hides part of the document';
    if (next.compatMode !== document.compatMode) return 'the doctype differs';
    // A first page that was captured in WebKit has no headers.
    const powers = headers.has('content-type') ? powersOf(headers) : this.#powers;
    if (powers !== (this.#powers ??= powers)) return 'the permissions or the isolation differ';
    if (this.policyRules === undefined ? !rules : rules !== this.policyRules) return 'the security policy differs';
  }

  #assetsOf(source: Document, base: string): string[] {
    return this.#directives.all(source, 'track', 'reload').map((asset) => addressOf(asset, base) ?? asset.textContent);
  }
}
