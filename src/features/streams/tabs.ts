// Over HTTP/1.1 a browser opens six connections to a host for all its tabs together, and a stream keeps one for good.
import { atMost } from '../../shared/timing';
import type { Line, Transport } from './line';

/** Leaves two connections for pages. */
const SLOTS = [1, 2, 3, 4];
/** How long a tab that has lost its slot waits before it takes another's. */
const TURN_MS = 10_000;

/**
 * Has a stream hold one of the slots that all tabs share. Where none is free it listens in on a tab that has the same
 * address, or else takes a slot from another.
 */
export function withOtherTabs(transport: Transport): Transport {
  return async (line) => {
    const { address, signal } = line;
    // Only a secure context has locks.
    if (!navigator.locks || isMultiplexed(address)) return transport(line);
    const slots = SLOTS.map((number) => `spx:stream ${new URL(address).host} ${number}`);
    const hold = (slot: string, options: LockOptions): Promise<'stop' | 'taken' | void> =>
      holdSlot(slot, options, line, transport);

    for (const slot of slots) {
      const verdict = await hold(slot, { ifAvailable: true });
      if (verdict !== 'taken') return verdict;
    }
    const { held = [] } = await navigator.locks.query();
    const relay = held.find(({ name, mode }) => mode === 'exclusive' && name?.endsWith(` ${address}`))?.name;
    if (signal.aborted) return;
    if (relay) return listenIn(relay, line);
    const verdict = await hold(slots[Math.floor(Math.random() * slots.length)] ?? '', { steal: true });
    return verdict === 'taken' ? undefined : verdict;
  };
}

function isMultiplexed(address: string): boolean {
  const [page] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return new URL(address).origin === location.origin && /^h[23]/.test(page?.nextHopProtocol ?? '');
}

async function holdSlot(
  slot: string,
  options: LockOptions,
  line: Line,
  transport: Transport,
): Promise<'stop' | 'taken' | void> {
  const lost = new AbortController();
  const signal = AbortSignal.any([line.signal, lost.signal]);
  let listening: Promise<'stop' | void> | undefined;
  const listen = (lock: Lock | null): unknown => {
    if (lock && !signal.aborted) listening = passOn(`${slot} ${line.address}`, { ...line, signal }, transport);
    return listening?.catch(() => {});
  };
  try {
    await navigator.locks.request(slot, options, listen);
  } catch {
    // A browser that blocks storage refuses locks too. Otherwise another tab has taken the slot.
    if (!listening) return transport(line);
    lost.abort();
    return atMost(TURN_MS, line.signal, new Promise<void>(() => {}));
  }
  return listening ?? (signal.aborted ? undefined : 'taken');
}

/** Listens, and tells the tabs that listen in. The lock of this name shows them for how long. `null` is a gap. */
async function passOn(name: string, line: Line, transport: Transport): Promise<'stop' | void> {
  const channel = new BroadcastChannel(name);
  const listening = transport({
    ...line,
    onGap() {
      channel.postMessage(null);
      line.onGap();
    },
    onMessage(html) {
      channel.postMessage(html);
      line.onMessage(html);
    },
  });
  void navigator.locks.request(name, () => listening.catch(() => {}));
  return listening.finally(() => channel.close());
}

async function listenIn(name: string, line: Line): Promise<void> {
  const { signal } = line;
  const channel = new BroadcastChannel(name);
  channel.addEventListener('message', ({ data }) => (data === null ? line.onGap() : line.onMessage(data)));
  line.memory.lastId = '';
  line.onOpen(false);
  await navigator.locks.request(name, { mode: 'shared', signal }, () => {}).finally(() => channel.close());
}
