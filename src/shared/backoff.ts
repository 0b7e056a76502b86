import { atMost } from './timing';

const SHORTEST_MS = 50;
const LONGEST_MS = 30_000;

/** Waits twice as long for each failure, and up to half as long again so that clients do not all return at once. */
export async function backOff(firstMs: number, failures: number, signal: AbortSignal): Promise<void> {
  const doubled = Math.max(firstMs, SHORTEST_MS) * 2 ** failures;
  const ms = Math.min(doubled, Math.max(firstMs, LONGEST_MS)) * (1 + Math.random() / 2);
  const done = new AbortController();
  const online = new Promise((resolve) => addEventListener('online', resolve, { signal: done.signal }));
  await atMost(ms, signal, online);
  done.abort();
}
