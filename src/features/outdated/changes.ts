import type { Kernel } from '../../session/kernel';
import type { Reply } from '../../session/types';
import { listen } from '../../shared/dom';
import { navigationTiming } from '../../shared/timing';
import { addMark, changeAfter, changeSince, readMarks, readSeen, SHARED, writeSeen, type Change } from './marks';
import type { Refresher } from './refresher';
import { noteSent, takeSent, watchBrowserPosts } from './sent';

/** How long after a change a page of unknown age, from the browser's cache, is asked for again. */
const SUSPICION_MS = 24 * 60 * 60 * 1000;

/** Tells other documents of the changes that this one makes, and acts on theirs. */
export class Changes {
  readonly #kernel: Kernel;
  readonly #refresher: Refresher;
  /** The changes that this document has made or acted on. */
  #known = readMarks();

  constructor(kernel: Kernel, refresher: Refresher) {
    this.#kernel = kernel;
    this.#refresher = refresher;
  }

  follow(): void {
    const kernel = this.#kernel;
    kernel.tap('ready', () => this.#onReady());
    kernel.tap('write', (answered) => this.#onWrite(answered));
    kernel.tap('reset', () => {
      // Two tabs would otherwise reset each other without end, on a page that always has the header.
      if (!this.#refresher.isAtWork) this.#announce('reset');
    });
    listen('storage', (event) => this.#onStorage(event), kernel.signal);
    listen('pageshow', (event) => this.#onPageShow(event), kernel.signal);
  }

  #onReady(): void {
    const kernel = this.#kernel;
    if (takeSent(kernel.history)) {
      addMark('write');
      kernel.tap('source', (_source, reply) => this.#onBrowsersReply(reply));
    }
    this.#known = readMarks();
    catchUpWithTab(kernel);
    checkFirstPage(kernel, this.#refresher);
    watchBrowserPosts(kernel);
  }

  /** The page that the browser's own POST led to. */
  #onBrowsersReply({ headers }: Reply): void {
    if (!headers.has('X-SPX-Reset')) return;
    const { history } = this.#kernel;
    history.entries.forgetInput();
    this.#announce('reset');
    history.shown.view.since = Date.now();
  }

  async #onWrite(answered: Promise<unknown>): Promise<void> {
    const { shown } = this.#kernel;
    const { page } = shown;
    noteSent();
    await answered;
    takeSent();
    this.#announce('write');
    // A page that came while the request was out may be from before it.
    if (shown.page !== page) this.#refresher.ask('write');
  }

  #onStorage({ key }: StorageEvent): void {
    if (key === `spx:${SHARED}`) this.#refresher.ask(this.#catchUp());
  }

  #onPageShow({ persisted }: PageTransitionEvent): void {
    if (!persisted) return;
    if (takeSent()) addMark('write');
    this.#refresher.askOnReturn(this.#catchUp());
  }

  #announce(change: Change): void {
    this.#known = { ...this.#known, [change]: addMark(change) };
    writeSeen(this.#known);
  }

  /** Forgets what other documents have outdated, and says how. */
  #catchUp(): Change | undefined {
    const change = changeAfter(this.#known);
    if (!change) return undefined;
    this.#known = readMarks();
    writeSeen(this.#known);
    this.#kernel.outdate();
    if (change === 'reset') this.#refresher.forgetVisitor();
    return change;
  }
}

/** Acts on the changes that came while this tab showed none of the site's pages. */
function catchUpWithTab(kernel: Kernel): void {
  const change = changeAfter(readSeen());
  if (!change) return;
  writeSeen(readMarks());
  kernel.purge();
  if (change === 'reset') kernel.history.entries.forgetInput();
}

/** The browser may have taken the page from its cache without asking the server, above all on Back. */
function checkFirstPage(kernel: Kernel, refresher: Refresher): void {
  const { view } = kernel.history.shown;
  const { type, transferSize } = navigationTiming() ?? {};
  const isBack = type === 'back_forward';
  // Its stored reply is about to take the page's place.
  if (isBack && view.post) return;
  const isFromCache = transferSize === 0 && type !== 'reload';
  const change = isFromCache ? changeSince(isBack ? view.since : Date.now() - SUSPICION_MS) : undefined;
  if (!change) {
    view.since = Date.now();
    return;
  }
  kernel.outdate();
  // A page that was not come back to may be younger than the reset, and is not hidden on mere suspicion.
  refresher.askOnReturn(isBack ? change : 'write');
}
