import type { Loaded, Page, Session, Visit } from '../index';
import { keyOf } from '../shared/url';
import { backOff } from './backoff';
import { resetSentForm } from './sent-form';

const FIRST_RETRY_MS = 1000;
/** The errors that say what has become of the page. No other may take the place of what the visitor has typed. */
const GONE = [404, 410];

/** Updates the whole page in place. Requests that come while one is under way make one more. */
export class Refresher {
  isLoading = false;
  readonly #session: Session;
  readonly #onLoaded: () => void;
  /** Tells our visits from all others. */
  readonly #event = new Event('refresh');
  /** The keys of pages that were the reply to a POST, which a GET would not bring again. */
  readonly #posted = new Set<string>();
  /** The page that is due for a refresh. */
  #due: Page | undefined;
  #isRunning = false;
  /** The submits that were answered with the refresh that is due. */
  #submits: Visit[] = [];

  constructor(session: Session, onLoaded: () => void) {
    this.#session = session;
    this.#onLoaded = onLoaded;
    session.use('load', async (visit, next) => this.#review(visit, await next()));
  }

  request(submit?: Visit): void {
    if (submit) this.#submits.push(submit);
    this.#due = this.#session.page;
    if (this.#isRunning) return;
    this.#isRunning = true;
    // The rest of the batch comes first.
    queueMicrotask(() => this.#run().catch((error) => this.#session.log.error('the page was not refreshed', error)));
  }

  async #run(): Promise<void> {
    const session = this.#session;
    let failures = 0;
    while (this.#due === session.page && !session.signal.aborted && !this.#posted.has(session.page.key)) {
      const { page } = session;
      this.#due = undefined;
      const answered = this.#submits.length;
      const { outcome, status } = await this.#load(page);
      if (outcome === 'rendered') this.#submits.splice(0, answered).forEach(resetSentForm);
      const hasFailed = outcome === 'aborted' || status >= 500 || (!status && outcome !== 'cancelled');
      if (!hasFailed || page !== session.page) continue;
      this.#due ??= page;
      await backOff(FIRST_RETRY_MS, failures, session.signal);
      failures++;
    }
    this.#submits = [];
    this.#isRunning = false;
  }

  async #load({ location }: Page): Promise<Page> {
    this.isLoading = true;
    try {
      const page = await this.#session.visit(location, { hydrate: 'body', quiet: true, event: this.#event });
      if (page.outcome === 'rendered' && page.title) document.title = page.title;
      return page;
    } finally {
      this.isLoading = false;
      this.#onLoaded();
    }
  }

  #review(visit: Visit, loaded: Loaded): Loaded {
    if (typeof loaded !== 'object' || !('status' in loaded)) return loaded;
    if (visit.event === this.#event) {
      visit.page.status = loaded.status;
      if (loaded.redirected) visit.history = 'replace';
      return loaded.status < 400 || GONE.includes(loaded.status) ? loaded : 'stayed';
    }
    if (visit.inPlace || visit.type === 'popstate' || !loaded.html) return loaded;
    if (visit.isUnsafe && !loaded.redirected) this.#posted.add(keyOf(loaded.url));
    else this.#posted.delete(keyOf(loaded.url));
    return loaded;
  }
}
