import type { Kernel, Reply } from '../../../session';
import { listen } from '../../../shared/dom';
import { asksForReset } from '../../../shared/headers';
import { navigationTiming } from '../../../shared/timing';
import { provenanceOf, serviceOf } from '../../contract';
import {
  addMark,
  changeAfter,
  changeSince,
  latestMark,
  readMarks,
  readSeen,
  SHARED,
  writeSeen,
  type Change,
  type Marks,
} from './marks';
import { renewPage, replacePage } from './renew';
import { noteSent, takeSent, watchBrowserPosts } from './sent';

/** How long after a write a page of unknown age, from the browser's cache, is asked for again. A reset has no end. */
const SUSPICION_MS = 24 * 60 * 60 * 1000;

/** Tells other documents of the changes that this one makes, and acts on theirs. */
export class Changes {
  readonly #kernel: Kernel;
  /** The changes that this document has made or acted on. */
  #known = readMarks();
  /** Set once another document's reset has ended this one. */
  #isEnding = false;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** `atBoot` is the record that all tabs share, as it was when `spx()` was called. */
  follow(atBoot?: Partial<Marks>): void {
    const kernel = this.#kernel;
    const known = readMarks(atBoot ?? {});
    const hasMissedChange = changeAfter(known);
    kernel.tap('write', (answered) => this.#onWrite(answered));
    kernel.tap('reset', () => {
      // A page that always has the header would otherwise end the other tabs with each refresh.
      if (!this.#isEnding && !serviceOf(kernel, 'refresh')?.isLoading) this.#announce('reset');
    });
    listen('storage', ({ key }) => key === `spx:${SHARED}` && this.#catchUp(), kernel.signal);
    listen('pageshow', (event) => this.#onPageShow(event), kernel.signal);
    // A script may have emptied `sessionStorage`, and the next document would take an old reset for news.
    listen('pagehide', () => writeSeen(this.#known), kernel.signal);
    this.#onStart();
    if (!hasMissedChange) return;
    // Another tab made it while our code was on its way.
    provenanceOf(kernel.history.shown).since = Math.max(known.write, known.reset);
    this.#known = known;
    this.#catchUp();
  }

  #onStart(): void {
    const kernel = this.#kernel;
    if (takeSent(kernel.history)) {
      addMark('write');
      kernel.tap('source', (_source, reply) => this.#onBrowsersReply(reply));
    }
    this.#known = readMarks();
    catchUpWithTab(kernel);
    checkFirstPage(kernel);
    watchBrowserPosts(kernel);
  }

  /** The page that the browser's own POST led to. */
  #onBrowsersReply(reply: Reply): void {
    if (!asksForReset(reply)) return;
    const { history } = this.#kernel;
    history.entries.forgetInput();
    this.#announce('reset');
    provenanceOf(history.shown).since = latestMark();
  }

  async #onWrite(answered: Promise<unknown>): Promise<void> {
    const kernel = this.#kernel;
    const { page } = kernel.shown;
    noteSent();
    await answered;
    takeSent();
    this.#announce('write');
    // A page that came while the request was out may be from before it.
    if (kernel.shown.page !== page) void renewPage(kernel);
  }

  #onPageShow({ persisted }: PageTransitionEvent): void {
    if (!persisted) return;
    if (takeSent()) addMark('write');
    this.#catchUp();
    if (!this.#isEnding && changeSince(provenanceOf(this.#kernel.history.shown).since)) void renewPage(this.#kernel);
  }

  #announce(change: Change): void {
    this.#known = { ...this.#known, [change]: addMark(change) };
    writeSeen(this.#known);
  }

  /** Another document's write only discards cached copies. Its reset ends the page too. */
  #catchUp(): void {
    const change = changeAfter(this.#known);
    if (!change) return;
    this.#known = readMarks();
    writeSeen(this.#known);
    this.#kernel.outdate();
    if (change !== 'reset') return;
    this.#isEnding = true;
    this.#kernel.forgetVisitor();
    replacePage(this.#kernel);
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
function checkFirstPage(kernel: Kernel): void {
  const view = provenanceOf(kernel.history.shown);
  const { type, transferSize } = navigationTiming() ?? {};
  const isBack = type === 'back_forward';
  // Its stored reply is about to take the page's place.
  if (isBack && view.post) return;
  const isFromCache = transferSize === 0 && type !== 'reload';
  const suspected = (): Change | undefined => changeAfter({ write: Date.now() - SUSPICION_MS, reset: 0 });
  const change = isFromCache && (isBack ? changeSince(view.since) : suspected());
  if (!change) {
    view.since = latestMark();
    return;
  }
  kernel.outdate();
  // A page that was not come back to may be younger than the reset, and is not hidden on mere suspicion.
  if (isBack && change === 'reset') replacePage(kernel);
  // Its fields and scroll position are back by the first scan.
  else void new Promise<void>((resolve) => kernel.tap('scan', resolve)).then(() => renewPage(kernel));
}
