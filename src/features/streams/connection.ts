import type { Session } from '../contract';
import { backOff } from '../../shared/backoff';
import { listen } from '../../shared/dom';
import { onAbort } from '../../shared/timing';
import { listenToEvents } from './events';
import type { Inbox } from './inbox';
import { BadAnswer, type Line, type Transport } from './line';
import { listenToSocket } from './socket';

const FIRST_RETRY_MS = 1000;
/** A line that stays open for this long counts as a success, even if nothing came. */
const STEADY_MS = 5000;
/** A server keeps its messages only for so long, and has no way to say that it has dropped some. */
const LONGEST_REPLAY_MS = 60_000;

/** Listens to one address until it is closed, reconnecting as need be. */
export class Connection {
  readonly #address: string;
  readonly #inbox: Inbox;
  readonly #log: Session['log'];
  readonly #closed = new AbortController();
  readonly #signal: AbortSignal;
  readonly #memory = { lastId: '', retryMs: FIRST_RETRY_MS, heardAt: 0 };
  #attempt = new AbortController();
  #failures = 0;
  #openedAt: number | undefined;
  #needsRefresh = false;
  #hasWarned = false;

  constructor(address: string, inbox: Inbox, { signal, log }: Session) {
    this.#address = address;
    this.#inbox = inbox;
    this.#log = log;
    this.#signal = AbortSignal.any([signal, this.#closed.signal]);
    onAbort(this.#signal, () => this.#attempt.abort());
    // An open line would keep the page out of the back/forward cache.
    listen('pagehide', () => this.#attempt.abort(), this.#signal);
    void this.#run(address.startsWith('ws') ? listenToSocket : listenToEvents);
  }

  close(): void {
    this.#closed.abort();
  }

  /** Refreshes the page as soon as no further message can be missed. */
  catchUp(): void {
    if (this.#openedAt === undefined) this.#needsRefresh = true;
    else void this.#inbox.refresh();
  }

  async #run(transport: Transport): Promise<void> {
    while (!this.#signal.aborted) {
      this.#attempt = new AbortController();
      const verdict = await transport(this.#createLine()).catch((error) => this.#report(error));
      this.#attempt.abort();
      if (Date.now() - (this.#openedAt ?? Infinity) > STEADY_MS) this.#failures = 0;
      this.#openedAt = undefined;
      if (verdict === 'stop') return;
      await backOff(this.#memory.retryMs, this.#failures, this.#signal);
      this.#failures++;
      if (Date.now() - this.#memory.heardAt > LONGEST_REPLAY_MS) this.#memory.lastId = '';
      // A server that numbers its events replays those after the last one.
      this.#needsRefresh ||= !this.#memory.lastId;
    }
  }

  #createLine(): Line {
    const inbox = this.#inbox;
    return {
      address: this.#address,
      signal: this.#attempt.signal,
      maxLength: inbox.maxLength,
      memory: this.#memory,
      onOpen: () => {
        this.#openedAt = Date.now();
        if (this.#needsRefresh) void inbox.refresh();
        this.#needsRefresh = false;
      },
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
