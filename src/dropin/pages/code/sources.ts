import { toUrl } from '../../../shared/url';
import { freshUntil } from './freshness';
import { Source } from './source';

const KEPT_FILES = 300;

/** A script's file, as it was last read. */
export interface File {
  source: Source;
  /** Its address after redirects. */
  url: string;
  isJson: boolean;
  /** Until when the browser's cache would give this text without asking the server. */
  freshUntil: number;
}

/** How the browser would ask for a script. */
export interface Asking {
  address: string;
  integrity: string;
  crossOrigin: string | null;
  /** A module is always UTF-8. */
  isModule: boolean;
}

export const isFresh = (file: File | undefined): boolean => !!file && file.freshUntil > Date.now();

/** A text that has passed one `integrity` says nothing of another. */
const keyOf = ({ address, integrity }: Asking): string => `${integrity} ${address}`;

/** Reads the files of scripts. */
export class Sources {
  readonly #files = new Map<string, File>();
  readonly #reading = new Map<string, Promise<File | undefined>>();
  readonly #onRequest: (url: URL, done: Promise<unknown>) => void;

  constructor(onRequest: (url: URL, done: Promise<unknown>) => void) {
    this.#onRequest = onRequest;
  }

  /** The file as it was last read, however long ago. */
  peek(asking: Asking): File | undefined {
    return this.#files.get(keyOf(asking));
  }

  /** The file that a full load would get now. With `force-cache`, the one that the browser has just run. */
  async read(asking: Asking, cache: RequestCache = 'default'): Promise<File | undefined> {
    const known = this.peek(asking);
    if (isFresh(known)) return known;
    const key = `${cache} ${keyOf(asking)}`;
    const reading = this.#reading.get(key) ?? this.#request(asking, cache).finally(() => this.#reading.delete(key));
    this.#reading.set(key, reading);
    return reading;
  }

  async #request(asking: Asking, cache: RequestCache): Promise<File | undefined> {
    const key = keyOf(asking);
    const reading = download(asking, cache, this.peek(asking)?.source).catch(() => undefined);
    const url = toUrl(asking.address);
    if (url) this.#onRequest(url, reading);
    const file = await reading;
    this.#files.delete(key);
    if (file) this.#files.set(key, file);
    const [oldest = ''] = this.#files.keys();
    if (this.#files.size > KEPT_FILES) this.#files.delete(oldest);
    return file;
  }
}

async function download(asking: Asking, cache: RequestCache, earlier?: Source): Promise<File | undefined> {
  const { address, integrity, crossOrigin, isModule } = asking;
  const credentials = crossOrigin === 'use-credentials' ? 'include' : 'same-origin';
  const response = await fetch(address, { cache, integrity, credentials });
  const { ok, headers, redirected, url } = response;
  const type = headers.get('content-type') ?? '';
  const isJson = isModule && /[/+]json\b/i.test(type);
  if (!ok || !(isJson || /script/i.test(type))) return undefined;
  const charset = isModule ? 'utf-8' : (/charset="?([\w-]+)/i.exec(type)?.[1] ?? document.characterSet);
  const text = new TextDecoder(charset).decode(await response.arrayBuffer());
  const source = earlier?.text === text ? earlier : new Source(text);
  // The headers of a redirect cannot be read.
  return { source, isJson, url: redirected ? url : address, freshUntil: redirected ? 0 : freshUntil(headers) };
}
