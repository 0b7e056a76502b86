import type { Outcome, Page, Session } from '../../entries';
import { recall, remember } from './memory';

export interface VisitRecord extends Pick<Page, 'key' | 'type' | 'status' | 'reason'> {
  outcome: Outcome;
  /** Milliseconds from the intent to the end. */
  total: number;
  /** How many of them went by until the reply was there. Missing where it needed no request of its own. */
  network?: number;
}

interface Timing {
  start: number;
  hasFetched?: boolean;
  network?: number;
}

/** Keeps the last visits, newest first. They are stored, as a hand-over takes the document with it. */
export function recordVisits(session: Session, limit: number): VisitRecord[] {
  const stored = recall('visits');
  const records = Array.isArray(stored) ? (stored as VisitRecord[]) : [];
  const timings = new WeakMap<Page, Timing>();
  const begin = (page: Page): void => {
    timings.set(page, { start: performance.now() });
  };
  const since = (start: number): number => Math.round(performance.now() - start);

  session.on('visit', begin);
  session.on('popstate', begin);
  session.on('fetch', (page) => {
    const timing = timings.get(page);
    if (timing) timing.hasFetched = true;
  });
  session.use('load', ({ page }, next) =>
    next().finally(() => {
      const timing = timings.get(page);
      if (timing?.hasFetched) timing.network = since(timing.start);
    }),
  );
  session.on('end', (page, outcome) => {
    const { key, type, status, reason } = page;
    const { start = performance.now(), network } = timings.get(page) ?? {};
    records.unshift({ key, type, status, reason, outcome, network, total: since(start) });
    records.splice(limit);
    remember('visits', records);
  });
  return records;
}
