// https://html.spec.whatwg.org/multipage/server-sent-events.html#event-stream-interpretation
// The libraries for this drop an id that has no data, and hold back an event whose lines end in CR.
import type { Line } from './line';

/** A line holds the name of its field as well as the message. */
const FIELD_NAME_ROOM = 16;

type Listener = Pick<Line, 'maxLength' | 'memory' | 'onMessage' | 'onTooLarge'>;

/** Reads an event stream as it comes. An event that is too large is passed over, never held. */
export class EventParser {
  readonly #listener: Listener;
  /** The line that has yet to end. */
  #pending = '';
  #followsCr = false;
  #id: string;
  #type = '';
  #data = '';
  #isTooLarge = false;

  constructor(listener: Listener) {
    this.#listener = listener;
    this.#id = listener.memory.lastId;
  }

  feed(text: string): void {
    const lines = (this.#followsCr ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/);
    const unended = lines.pop();
    this.#followsCr = text.endsWith('\r');
    for (const line of lines) {
      this.#readLine(this.#pending + line);
      this.#pending = '';
    }
    this.#pending += unended;
    this.#checkSize();
    // All that matters of it is that the line is not blank.
    if (this.#isTooLarge) this.#pending &&= ':';
  }

  #readLine(line: string): void {
    if (!line) return this.#dispatch();
    const [, name, value = ''] = /^([^:]*):? ?(.*)/s.exec(line) ?? [];
    if (name === 'data' && !this.#isTooLarge) this.#data += `${value}\n`;
    else if (name === 'event') this.#type = value;
    else if (name === 'id' && !value.includes('\0')) this.#id = value;
    else if (name === 'retry' && /^\d+$/.test(value)) this.#listener.memory.retryMs = Number(value);
  }

  #checkSize(): void {
    const room = this.#listener.maxLength + FIELD_NAME_ROOM;
    if (this.#isTooLarge || this.#data.length + this.#pending.length <= room) return;
    this.#isTooLarge = true;
    this.#data = '';
    this.#listener.onTooLarge();
  }

  #dispatch(): void {
    const isMessage = this.#data && ['', 'message'].includes(this.#type);
    this.#listener.memory.lastId = this.#id;
    if (isMessage) this.#listener.onMessage(this.#data.slice(0, -1));
    this.#type = '';
    this.#data = '';
    this.#isTooLarge = false;
  }
}
