// `EventSource` cannot back off, resume after an error status, or refuse a message before it has all come.
import { createParser } from 'eventsource-parser';
import { BadAnswer, type Line } from './line';

const EVENT_STREAM = 'text/event-stream';
const BLANK_LINE = /\n\n|\n\r|\r\r/;
/** The parser's buffer holds the name of a field as well as the message. */
const FIELD_NAME_ROOM = 16;

/** Listens to server-sent events. */
export async function listenToEvents(line: Line): Promise<'stop' | void> {
  const { address, signal, memory } = line;
  const headers = new Headers({ Accept: EVENT_STREAM });
  if (memory.lastId) headers.set('Last-Event-ID', utf8Bytes(memory.lastId));
  const { status, body, headers: answer } = await fetch(address, { headers, signal, cache: 'no-store' });
  if (status === 204) return 'stop';
  if (status >= 500) return;
  const isStream = answer.get('content-type')?.toLowerCase().startsWith(EVENT_STREAM);
  if (status !== 200 || !isStream || !body) throw new BadAnswer(`its reply (${status}) is no ${EVENT_STREAM}`);
  line.onOpen();
  const feed = createReader(line);
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) feed(chunk.value);
}

/** Returns a function that takes the text as it comes. An event that is too large is passed over, never held. */
function createReader(line: Line): (text: string) => void {
  const { memory } = line;
  let isSkipping = false;
  let lastCharacter = '';
  const parser = createParser({
    maxBufferSize: line.maxLength + FIELD_NAME_ROOM,
    onRetry(ms) {
      memory.retryMs = ms;
    },
    onEvent({ id, event = 'message', data }) {
      memory.lastId = id ?? memory.lastId;
      if (event === 'message') line.onMessage(data);
    },
    onError({ type }) {
      if (type !== 'max-buffer-size-exceeded') return;
      isSkipping = true;
      parser.reset();
      line.onTooLarge();
    },
  });

  return (text) => {
    memory.heardAt = Date.now();
    const start = isSkipping ? (lastCharacter + text).search(BLANK_LINE) : 0;
    lastCharacter = text.slice(-1);
    if (start < 0) return;
    isSkipping = false;
    parser.feed(text.slice(start));
  };
}

/** A header carries bytes, one to a character. */
function utf8Bytes(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}
