import type { Candidate } from '../../contract';
import { addressOf } from '../../../morph/resources';
import type { Directives } from '../../../shared/directives';
import { all } from '../../../shared/dom';

export const NEW_IMPORT_MAP = 'the import map differs';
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
  readonly #importMaps = importMapsOf(document);
  #assets: string[];
  #metaVersion = versionOf(document);
  #headerVersion?: string | null;
  #powers?: string;

  constructor(directives: Directives) {
    this.#directives = directives;
    this.#assets = this.#assetsOf(document, document.baseURI);
  }

  /** Learns what only the first page's own reply can tell. */
  adopt(source: Document, headers: Headers): void {
    this.#headerVersion = headers.get('X-SPX-Version');
    this.#powers = powersOf(source, headers);
  }

  /** Why the page cannot be shown in this document, if so. */
  findConflict({ document: next, base, reply: { headers } }: Candidate): string | undefined {
    const hasOtherVersion =
      differs(headers.get('X-SPX-Version'), this.#headerVersion) || differs(versionOf(next), this.#metaVersion);
    if (hasOtherVersion || this.#hasChangedAsset(next, base)) return NEW_DEPLOYMENT;
    if (importMapsOf(next).some((map) => !this.#importMaps.includes(map))) return NEW_IMPORT_MAP;
    const powers = powersOf(next, headers);
    const hasOtherPowers = powers !== undefined && powers !== (this.#powers ?? powers);
    return hasOtherPowers ? 'the permissions, the isolation or the language differ' : undefined;
  }

  /** Learns from a page that is to be shown what no earlier one has told. */
  admit({ document: next, base, reply: { headers } }: Candidate): void {
    this.#headerVersion ||= headers.get('X-SPX-Version');
    this.#metaVersion ||= versionOf(next);
    this.#powers ??= powersOf(next, headers);
    this.#assets = [...new Set([...this.#assets, ...this.#assetsOf(next, base)])];
  }

  /** Why no further page can be shown in this document, if the headers of some reply tell of that. */
  findConflictIn(headers: Headers): string | undefined {
    const version = headers.get('X-SPX-Version');
    this.#headerVersion ||= version;
    return differs(version, this.#headerVersion) ? NEW_DEPLOYMENT : undefined;
  }

  /** An asset that only comes or only goes belongs to one of the pages. One that changed does both. */
  #hasChangedAsset(next: Document, base: string): boolean {
    const assets = this.#assetsOf(next, base);
    const hasCome = assets.some((asset) => !this.#assets.includes(asset));
    const hasGone = this.#assets.some((asset) => !assets.includes(asset));
    return hasCome && hasGone;
  }

  #assetsOf(source: Document, base: string): string[] {
    return this.#directives.all(source, 'track', 'reload').map((asset) => addressOf(asset, base) ?? asset.textContent);
  }
}

/** A version that either side does not name is no difference. */
function differs(version?: string | null, known?: string | null): boolean {
  return !!version && !!known && version !== known;
}

function importMapsOf(source: Document): string[] {
  return all(source, 'script[type=importmap i]').map((map) => map.textContent.replace(/\s/g, ''));
}

function versionOf(source: Document): string | undefined {
  return source.querySelector<HTMLMetaElement>('meta[name=spx-version i]')?.content;
}

/** The headers that set what a document may do, less their parameters, which only say where reports go. */
function powersOf(source: Document, headers: Headers): string | undefined {
  // A first page that was captured in WebKit has no headers.
  if (!headers.has('content-type')) return undefined;
  // The header gives the language only of a page that names none.
  const names = source.documentElement.lang ? POWER_HEADERS : [...POWER_HEADERS, 'content-language'];
  return names
    .map((name) => headers.get(name)?.replace(/;[^,]*/g, ''))
    .join('\n')
    .trimEnd();
}
