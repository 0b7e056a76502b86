import type { Kernel } from '../../session';
import { backOff } from '../../shared/backoff';
import { listen } from '../../shared/dom';
import { atMost, onAbort } from '../../shared/timing';
import { listenToEvents } from './events';
import type { Inbox } from './inbox';
import { BadAnswer, LONGEST_REPLAY_MS, type Line, type Transport } from './line';
import { listenToSocket } from './socket';
import { withOtherTabs } from './tabs';

const FIRST_RETRY_MS = 1000;
/** A line that stays open for this long counts as a success, even if nothing came. */
const STEADY_MS = 5000;

/** Listens to one address while the tab is in view, reconnecting as need be, until it is closed. */
export class Connection {
  readonly #address: string;
  readonly #inbox: Inbox;
  readonly #log: Kernel['log'];
  readonly #closed = new AbortController();
  readonly #signal: AbortSignal;
  readonly #memory = { lastId: '', retryMs: FIRST_RETRY_MS, heardAt: 0 };
  #attempt = new AbortController();
  #failures = 0;
  #openedAt: number | undefined;
  /** Whether messages may have been sent while no line was open. */
  #hasGap = false;
  #needsRefresh = false;
  #hasWarned = false;

  constructor(address: string, inbox: Inbox, { signal, log }: Kernel) {
    this.#address = address;
    this.#inbox = inbox;
    this.#log = log;
    this.#signal = AbortSignal.any([signal, this.#closed.signal]);
    const hangUp = (): void => this.#attempt.abort();
    onAbort(this.#signal, hangUp);
    // An open line would keep the page out of the back/forward cache.
    listen('pagehide', hangUp, this.#signal);
    document.addEventListener('visibilitychange', () => document.hidden && hangUp(), { signal: this.#signal });
    void this.#run(address.startsWith('ws') ? listenToSocket : withOtherTabs(listenToEvents));
  }

  close(): void {
    this.#closed.abort();
  }

  /** Refreshes the page as soon as no further message can be missed. */
  catchUp(): void {
    if (this.#openedAt === undefined) this.#needsRefresh = true;
    else this.#inbox.catchUp();
  }

  async #run(transport: Transport): Promise<void> {
    while (!this.#signal.aborted) {
      if (document.hidden) await whenInView(this.#signal);
      else if ((await this.#listenOnce(transport)) === 'stop') return;
      else if (!document.hidden) await backOff(this.#memory.retryMs, this.#failures++, this.#signal);
      this.#hasGap = true;
      if (Date.now() - this.#memory.heardAt > LONGEST_REPLAY_MS) this.#memory.lastId = '';
    }
  }

  async #listenOnce(transport: Transport): Promise<'stop' | void> {
    this.#attempt = new AbortController();
    const verdict = await transport(this.#createLine()).catch((error) => this.#report(error));
    this.#attempt.abort();
    if (Date.now() - (this.#openedAt ?? Infinity) > STEADY_MS) this.#failures = 0;
    this.#openedAt = undefined;
    return verdict;
  }

  #createLine(): Line {
    const inbox = this.#inbox;
    return {
      address: this.#address,
      signal: this.#attempt.signal,
      maxLength: inbox.maxLength,
      memory: this.#memory,
      onOpen: (replays) => {
        this.#openedAt = Date.now();
        if (this.#needsRefresh || (this.#hasGap && !replays)) inbox.catchUp();
        this.#needsRefresh = false;
        this.#hasGap = false;
      },
      onGap: () => inbox.catchUp(),
      onMessage: (html) => {
        this.#failures = 0;
        inbox.push(html, this.#signal);
      },
      onTooLarge: () => inbox.refuse(),
    };
  }

  #report(error: unknown): void {
    const isMistake = error instanceof BadAnswer || (error as Error).name === 'SecurityError';
    if (!isMistake || this.#hasWarned) return;
    this.#hasWarned = true;
    this.#log.warn(`cannot listen to ${this.#address}: ${(error as Error).message}`);
  }
}

function whenInView(signal: AbortSignal): Promise<unknown> {
  const change = new Promise((resolve) =>
    document.addEventListener('visibilitychange', resolve, { once: true, signal }),
  );
  return atMost(Infinity, signal, change);
}
