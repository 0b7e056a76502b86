import type { Reply, Session, Visit } from '../index';
import { focusNewField } from './focus';
import { applyMessage } from './message';
import { Refresher } from './refresh';

/** A queue that has this many messages is applied without waiting for a frame. */
const MOST_QUEUED = 1000;
/** A hidden tab has no frames. */
const FRAME_PATIENCE_MS = 250;

interface Queued {
  html: string;
  /** Aborts when the page stops listening to where it came from. */
  signal: AbortSignal;
}

/** Applies messages in order, all those of one frame together. */
export class Inbox {
  /** The most characters in one message, and about the most in the queue. */
  readonly maxLength: number;
  readonly #session: Session;
  readonly #refresher: Refresher;
  #queue: Queued[] = [];
  #queuedLength = 0;
  #frame = 0;
  #timer = 0;

  constructor(session: Session, maxLength: number) {
    this.maxLength = maxLength;
    this.#session = session;
    this.#refresher = new Refresher(session, () => this.#flush());
  }

  push(html: string, signal: AbortSignal): void {
    if (!this.#accepts(html)) return;
    this.#queue.push({ html, signal });
    this.#queuedLength += html.length;
    if (this.#queue.length >= MOST_QUEUED || this.#queuedLength >= this.maxLength) this.#flush();
    else if (this.#queue.length === 1) this.#flushSoon();
  }

  /** Applies the reply to a form at once, after what came before it. */
  async answer(html: string, visit: Visit, reply: Reply): Promise<void> {
    if (!this.#accepts(html)) return;
    this.#flush();
    focusNewField(await this.#apply([html], { visit, reply }), visit);
  }

  refresh(): void {
    this.#refresher.request();
  }

  refuse(): void {
    this.#session.log.warn(`a message of more than ${this.maxLength} characters was refused. See maxMessage`);
  }

  /** An empty message only keeps the line alive. */
  #accepts(html: string): boolean {
    if (html.length <= this.maxLength) return html.trim() !== '';
    this.refuse();
    return false;
  }

  #flushSoon(): void {
    const flush = (): void => {
      // The page that is on its way may be older than these messages, so they go on top of it.
      if (!this.#refresher.isLoading) this.#flush();
    };
    this.#frame = requestAnimationFrame(flush);
    this.#timer = window.setTimeout(flush, FRAME_PATIENCE_MS);
  }

  #flush(): void {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#timer);
    const messages = this.#queue.flatMap(({ html, signal }) => (signal.aborted ? [] : html));
    this.#queue = [];
    this.#queuedLength = 0;
    if (!messages.length) return;
    // A page that is on its way would undo them.
    if (this.#refresher.isLoading) this.refresh();
    void this.#apply(messages);
  }

  #apply(messages: string[], answer?: Parameters<Session['edit']>[1]): Promise<Element[]> {
    const { edit, log } = this.#session;
    const submit = answer?.visit.isUnsafe && answer.reply.status < 400 ? answer.visit : undefined;
    const refresh = (): void => this.#refresher.request(submit);
    return edit((editor) => {
      for (const html of messages) applyMessage(html, { editor, log, refresh });
    }, answer);
  }
}
