// `EventSource` cannot back off, resume after an error status, or refuse a message before it has all come.
// It alone may send `Last-Event-ID` to another origin without a preflight, so it is used there.
import { onAbort } from '../../shared/timing';
import { EventParser } from './event-parser';
import { BadAnswer, LONGEST_REPLAY_MS, type Line } from './line';

const EVENT_STREAM = 'text/event-stream';
/** No content, or not for this visitor. */
const FINAL_STATUSES = [204, 401, 403];

/** Listens to server-sent events. */
export async function listenToEvents(line: Line): Promise<'stop' | void> {
  if (new URL(line.address).origin === location.origin) return listenByFetch(line);
  await listenByEventSource(line);
  // It does not tell what status has ended it.
  line.memory.lastId = '';
  if (!line.signal.aborted) return listenByFetch({ ...line, onOpen: line.onGap });
}

async function listenByFetch(line: Line): Promise<'stop' | void> {
  const { address, signal, memory } = line;
  const headers = new Headers({ Accept: EVENT_STREAM });
  if (memory.lastId) headers.set('Last-Event-ID', utf8Bytes(memory.lastId));
  const { status, body, headers: answer } = await fetch(address, { headers, signal, cache: 'no-store' });
  if (FINAL_STATUSES.includes(status)) return 'stop';
  if (status >= 500) return;
  const isStream = answer.get('content-type')?.toLowerCase().startsWith(EVENT_STREAM);
  if (status !== 200 || !isStream || !body) throw new BadAnswer(`its reply (${status}) is no ${EVENT_STREAM}`);
  line.onOpen(!!memory.lastId);
  const parser = new EventParser(line);
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    memory.heardAt = Date.now();
    parser.feed(chunk.value);
  }
}

/** Resolves once the browser has given up reconnecting. */
function listenByEventSource(line: Line): Promise<void> {
  const source = new EventSource(line.address);
  let hasId = false;
  let lostAt: number | undefined;
  source.addEventListener('open', () => {
    line.onOpen(false);
    if (lostAt && (!hasId || Date.now() - lostAt > LONGEST_REPLAY_MS)) line.onGap();
    lostAt = undefined;
  });
  source.addEventListener('message', ({ data, lastEventId }) => {
    hasId = !!lastEventId;
    line.onMessage(data);
  });
  return new Promise<void>((resolve) => {
    source.addEventListener('error', () => {
      lostAt ??= Date.now();
      if (source.readyState === source.CLOSED) resolve();
    });
    onAbort(line.signal, resolve);
  }).finally(() => source.close());
}

/** A header carries bytes, one to a character. */
function utf8Bytes(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}
