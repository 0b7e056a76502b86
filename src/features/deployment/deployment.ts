import { addressOf } from '../../morph/resources';
import type { Incoming } from '../../session/types';
import type { Directives } from '../../shared/directives';
import { all } from '../../shared/dom';
import type { Log } from '../../shared/log';

const NEW_DEPLOYMENT = 'there is a new deployment';
/** The headers that hold for a document as long as it lives. */
const POWER_HEADERS = [
  'permissions-policy',
  'feature-policy',
  'document-policy',
  'integrity-policy',
  'document-isolation-policy',
  'cross-origin-opener-policy',
  'cross-origin-embedder-policy',
];

/** What a full load fixed for the life of this document. A page that needs otherwise needs a full load. */
export class Deployment {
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
    this.#headerVersion = headers.get('X-SPX-Version');
    this.#powers = powersOf(source, headers);
  }

  /** Why the page cannot be shown in this document, if so. */
  findConflict({ document: next, base, reply: { headers } }: Incoming): string | undefined {
    if (this.#hasOtherVersion(next, headers) || this.#hasChangedAsset(next, base)) return NEW_DEPLOYMENT;
    if (importMapsOf(next).some((map) => !this.#importMaps.includes(map))) {
      this.#log.warn('a new <script type="importmap"> needs a full load. Use the same one on every page');
      return 'the import map differs';
    }
    return this.#hasOtherPowers(next, headers) ? 'the permissions, the isolation or the language differ' : undefined;
  }

  /** Why no further page can be shown in this document, if the headers of some reply tell of that. */
  findConflictIn(headers: Headers): string | undefined {
    const version = headers.get('X-SPX-Version');
    this.#headerVersion ||= version;
    return version && version !== this.#headerVersion ? NEW_DEPLOYMENT : undefined;
  }

  #hasOtherVersion(next: Document, headers: Headers): boolean {
    const meta = versionOf(next);
    this.#metaVersion ||= meta;
    return !!this.findConflictIn(headers) || (!!meta && meta !== this.#metaVersion);
  }

  /** An asset that only comes or only goes belongs to one of the pages. One that changed does both. */
  #hasChangedAsset(next: Document, base: string): boolean {
    const assets = this.#assetsOf(next, base);
    const hasCome = assets.some((asset) => !this.#assets.includes(asset));
    const hasGone = this.#assets.some((asset) => !assets.includes(asset));
    if (hasCome && hasGone) return true;
    this.#assets = [...new Set([...this.#assets, ...assets])];
    return false;
  }

  #hasOtherPowers(next: Document, headers: Headers): boolean {
    // A first page that was captured in WebKit has no headers.
    if (!headers.has('content-type')) return false;
    const powers = powersOf(next, headers);
    this.#powers ??= powers;
    return powers !== this.#powers;
  }

  #assetsOf(source: Document, base: string): string[] {
    return this.#directives.all(source, 'track', 'reload').map((asset) => addressOf(asset, base) ?? asset.textContent);
  }
}

function importMapsOf(source: Document): string[] {
  return all(source, 'script[type=importmap i]').map((map) => map.textContent.replace(/\s/g, ''));
}

function versionOf(source: Document): string | undefined {
  return source.querySelector<HTMLMetaElement>('meta[name=spx-version i]')?.content;
}

/** The headers that set what a document may do, less their parameters, which only say where reports go. */
function powersOf(source: Document, headers: Headers): string {
  // The header gives the language only of a page that names none.
  const names = source.documentElement.lang ? POWER_HEADERS : [...POWER_HEADERS, 'content-language'];
  return names
    .map((name) => headers.get(name)?.replace(/;[^,]*/g, ''))
    .join('\n')
    .trimEnd();
}
