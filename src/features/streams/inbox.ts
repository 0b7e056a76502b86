import type { Kernel, Visit } from '../../session';
import type { Answer } from '../contract';
import type { Messages } from './messages';
import { refreshPage } from './refresh';

/** A queue that has this many messages is applied without waiting for a frame. */
const MOST_QUEUED = 1000;
/** A window that is covered may have no frames. */
const FRAME_PATIENCE_MS = 250;

interface Queued {
  html: string;
  /** Aborts when the page stops listening to where it came from. */
  signal: AbortSignal;
}

/** Takes in messages, and has all those of one animation frame applied together. */
export class Inbox {
  /** The most characters in one message, and about the most in the queue. */
  readonly maxLength: number;
  /** How many messages have been pushed. */
  received = 0;
  readonly #kernel: Kernel;
  readonly #messages: Messages;
  /** The updates that are on their way. They may be older than a message, which therefore goes on top of them. */
  readonly #loading = new Set<Visit>();
  #queue: Queued[] = [];
  #queuedLength = 0;
  #frame = 0;
  #timer = 0;

  constructor(kernel: Kernel, messages: Messages, maxLength: number) {
    this.maxLength = maxLength;
    this.#kernel = kernel;
    this.#messages = messages;
    kernel.tap('begin', (visit) => {
      const isUpdate = ['reload', 'hydrate'].includes(visit.type) || (visit.type === 'frame' && visit.quiet);
      if (isUpdate && !visit.isUnsafe) this.#loading.add(visit);
    });
    kernel.tap('end', (visit) => {
      if (this.#loading.delete(visit)) this.#flush();
    });
  }

  push(html: string, signal: AbortSignal): void {
    if (!this.#accepts(html)) return;
    this.received++;
    this.#queue.push({ html, signal });
    this.#queuedLength += html.length;
    if (this.#queue.length >= MOST_QUEUED || this.#queuedLength >= this.maxLength) this.#flush();
    else if (this.#queue.length === 1) this.#flushSoon();
  }

  /** Applies a message after what came before it. An answer waits for nothing, as a refresh waits for its visit to end. */
  async applyNow(html: string, answer?: Answer): Promise<void> {
    if (!this.#accepts(html)) return;
    this.#flush();
    await new Promise<void>((resolve, reject) => {
      this.#messages.apply([html], answer, answer && resolve).then(resolve, reject);
    });
  }

  /** For a page that may have missed messages. */
  catchUp(): void {
    void refreshPage(this.#kernel);
  }

  refuse(): void {
    this.#kernel.log.warn(`a message of more than ${this.maxLength} characters was refused. See maxMessage`);
  }

  /** An empty message only keeps the line alive. */
  #accepts(html: string): boolean {
    if (html.length <= this.maxLength) return html.trim() !== '';
    this.refuse();
    return false;
  }

  #flushSoon(): void {
    const flush = (): void => {
      if (!this.#loading.size) this.#flush();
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
    if (messages.length) void this.#messages.apply(messages);
  }
}
