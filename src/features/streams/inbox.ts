import type { Reply, Visit } from '../../session';
import type { Page } from '../../shared/page';
import type { Session } from '../contract';
import { focusNewField } from './focus';
import { applyMessage } from './message';
import { resetSentForm } from './sent-form';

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
  /** How many messages have been pushed. */
  received = 0;
  readonly #session: Session;
  /** The updates that are on their way. They may be older than a message, which therefore goes on top of them. */
  readonly #loading = new Set<Page>();
  #queue: Queued[] = [];
  #queuedLength = 0;
  #frame = 0;
  #timer = 0;

  constructor(session: Session, maxLength: number) {
    this.maxLength = maxLength;
    this.#session = session;
    session.use('load', (visit, next) => {
      const isUpdate = ['reload', 'hydrate'].includes(visit.page.type) || (visit.type === 'frame' && visit.quiet);
      if (isUpdate && !visit.isUnsafe) this.#loading.add(visit.page);
      return next();
    });
    session.on('end', (page) => {
      if (this.#loading.delete(page)) this.#flush();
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

  /** Applies the reply to a form at once, after what came before it. */
  async answer(html: string, visit: Visit, reply: Reply): Promise<void> {
    if (!this.#accepts(html)) return;
    this.#flush();
    focusNewField(await this.#apply([html], { visit, reply }), visit);
  }

  /** Updates the whole page in place. The form of a `submit` that was answered with this then starts anew. */
  async refresh(submit?: Visit): Promise<void> {
    // Other pages lack the news too.
    this.#session.clear();
    const isShown = await this.#session.refresh({ options: { target: 'body', head: false }, quiet: true });
    if (isShown && submit) resetSentForm(submit);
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
    if (messages.length) void this.#apply(messages);
  }

  #apply(messages: string[], answer?: Parameters<Session['edit']>[1]): Promise<Element[]> {
    const { edit, log } = this.#session;
    const submit = answer?.visit.isUnsafe && answer.reply.status < 400 ? answer.visit : undefined;
    const refresh = (): void => void this.refresh(submit);
    return edit((editor) => {
      for (const html of messages) applyMessage(html, { editor, log, refresh });
    }, answer);
  }
}
