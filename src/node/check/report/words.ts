// The sentences that the summary and the HTML report share.
import type { Kind } from '../differences';
import type { Report } from './build';

export const TITLES: Record<Kind, string> = {
  start: 'Not started',
  mistake: 'Mistake',
  address: 'Wrong page',
  error: 'Error',
  'lost-listener': 'Lost listener',
  'piled-listener': 'Listeners pile up',
  content: 'Content differs',
  head: 'Head differs',
};

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function overview({
  url,
  library,
  pages,
  findings,
  fullLoads,
  times,
  hover,
  skipped,
  blocked,
  disallowed,
}: Report): string[] {
  const loaded = fullLoads.flatMap((fullLoad) => fullLoad.pages).length;
  const isUncured = findings.some(({ kind, cure }) => !cure && kind !== 'mistake');
  const pointer = hover ? `after ${hover} ms of hover` : 'with no hover';
  return [
    `Checked ${count(pages, 'page')} of ${url} with ${library}.`,
    times.library !== undefined &&
      `A link takes ${times.plain} ms without the library and ${times.library} ms with it (median, ${pointer}).`,
    skipped.length > 0 && `${count(skipped.length, 'link')} could not be compared, such as ${skipped[0]}.`,
    disallowed[0] && `robots.txt kept the check from ${count(disallowed.length, 'page')}, such as ${disallowed[0]}.`,
    blocked[0] &&
      `The check blocked ${count(blocked.length, 'request')}, such as ${blocked[0].method} ${blocked[0].url}.`,
    isUncured && 'Where no cure is named, the check found none that works. The manual lists the usual causes.',
    `${count(findings.length, 'finding')}, and ${count(loaded, 'page')} with a full load.`,
  ].filter((line) => typeof line === 'string');
}
