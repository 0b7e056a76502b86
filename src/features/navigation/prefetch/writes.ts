import { onAbort } from '../../../shared/timing';
import { withoutHash } from '../../../shared/url';

interface OwnRequest {
  /** Read late, as a plugin may yet change the address. */
  request: { url: URL };
  start: number;
  end: number;
}

const SCRIPTED = ['fetch', 'xmlhttprequest', 'beacon'];
/** How many of our own requests may be waiting for their entry. One that was aborted may never get it. */
const REMEMBERED = 50;
/** Browsers blur their clocks. */
const TOLERANCE_MS = 2;

/**
 * Notices the requests that the page's scripts send to its own site. Resource timing does not tell their method,
 * so each counts as a write.
 */
export class Writes {
  readonly #own: OwnRequest[] = [];
  readonly #onWrite: () => void;
  readonly #observer = new PerformanceObserver((list) => this.#judge(list.getEntries()));

  constructor(signal: AbortSignal, onWrite: () => void) {
    this.#onWrite = onWrite;
    this.#observer.observe({ type: 'resource' });
    onAbort(signal, () => this.#observer.disconnect());
  }

  /** Reports at once what the observer has yet to be told. */
  flush(): void {
    this.#judge(this.#observer.takeRecords());
  }

  /** Runs a request of our own, which is not to be reported. */
  exempt<T>(request: { url: URL }, send: () => Promise<T>, start = now()): Promise<T> {
    const own = { request, start: start - TOLERANCE_MS, end: Infinity };
    this.#own.push(own);
    if (this.#own.length > REMEMBERED) this.#own.shift();
    return send().finally(() => {
      own.end = now() + TOLERANCE_MS;
    });
  }

  #judge(entries: PerformanceEntry[]): void {
    for (const { name, initiatorType, startTime } of entries as PerformanceResourceTiming[]) {
      if (!SCRIPTED.includes(initiatorType)) continue;
      const url = new URL(name);
      const index = this.#own.findIndex(
        ({ request, start, end }) =>
          withoutHash(request.url) === withoutHash(url) && start <= startTime && startTime <= end,
      );
      if (index >= 0) this.#own.splice(index, 1);
      else if (domainOf(url) === domainOf(location)) this.#onWrite();
    }
  }
}

/** The same for `www.shop.com` and `api.shop.com`. Under a suffix such as `co.uk` it errs on the safe side. */
function domainOf({ hostname }: URL | Location): string {
  return hostname.split('.').slice(-2).join('.');
}

/** The clock of resource timing, even where a script has replaced `performance.now`. */
function now(): number {
  return new Event('').timeStamp;
}
