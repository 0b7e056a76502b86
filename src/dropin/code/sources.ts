import { Emitter } from '../../shared/emitter';
import { isLocal, toUrl } from '../../shared/url';
import { Source } from './source';

const KEPT_FILES = 300;
const VOLATILE = /no-store|no-cache|private|max-age=0/i;

interface File {
  reading: Promise<Source | undefined>;
  source?: Source;
}

/** Reads the script files of our own origin. Those of other origins cannot be read without an error in the console. */
export class Sources {
  readonly events = new Emitter<{ reading: [url: URL, done: Promise<unknown>] }>();
  readonly #files = new Map<string, File>();

  /** The file's source, if it has been read. */
  peek(address: string): Source | undefined {
    return this.#files.get(address)?.source;
  }

  /** Reads the file, unless that has been done. `force-cache` suits one that the browser has just run. */
  read(address: string, cache: RequestCache, integrity: string): Promise<Source | undefined> {
    const url = toUrl(address);
    if (!url || !isLocal(url)) return Promise.resolve(undefined);
    const known = this.#files.get(address);
    const file = known ?? startReading(url, { cache, integrity });
    if (!known) this.events.emit('reading', url, file.reading);
    this.#files.delete(address);
    this.#files.set(address, file);
    const [oldest] = this.#files.keys();
    if (oldest && this.#files.size > KEPT_FILES) this.#files.delete(oldest);
    return file.reading;
  }

  forget(address: string): void {
    this.#files.delete(address);
  }
}

function startReading(url: URL, init: RequestInit): File {
  const file: File = {
    reading: download(url, init).then(
      (source) => {
        file.source = source;
        return source;
      },
      () => undefined,
    ),
  };
  return file;
}

async function download(url: URL, init: RequestInit): Promise<Source | undefined> {
  const response = await fetch(url, { ...init, mode: 'same-origin' });
  const { ok, headers } = response;
  if (!ok || !/script/i.test(headers.get('content-type') ?? '')) return;
  const charset = /charset="?([\w-]+)/i.exec(headers.get('content-type') ?? '')?.[1] ?? document.characterSet;
  const text = new TextDecoder(charset).decode(await response.arrayBuffer());
  const isVolatile = VOLATILE.test(headers.get('cache-control') ?? '') || /cookie/i.test(headers.get('vary') ?? '');
  return new Source(text, isVolatile);
}
