/** Without a stated lifetime, browsers reuse a file for this share of the time since it was changed. */
const HEURISTIC_SHARE = 0.1;

/** Until when a browser's cache may reuse a reply with these headers. */
export function freshUntil(headers: Headers, now = Date.now()): number {
  const dateOf = (name: string): number => Date.parse(headers.get(name) ?? '');
  const rules = headers.get('cache-control') ?? '';
  if (/no-store|no-cache/i.test(rules) || /cookie|\*/i.test(headers.get('vary') ?? '')) return 0;
  const sent = Math.min(dateOf('date') || now, now - Number(headers.get('age')) * 1000);
  const [, maxAge] = /(?:^|[\s,])max-age=(\d+)/i.exec(rules) ?? [];
  if (maxAge) return sent + Number(maxAge) * 1000;
  if (headers.has('expires')) return dateOf('expires') || 0;
  return sent + (sent - dateOf('last-modified')) * HEURISTIC_SHARE || 0;
}
