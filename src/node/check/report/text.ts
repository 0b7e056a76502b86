import type { Finding, FullLoad, Report } from './build';
import { printable } from './escape';
import { count, overview, TITLES } from './words';

const MOST_LISTED = 8;
const LINE_LENGTH = 300;

/** The summary for a terminal. The verdict comes last, where it stays in view. */
export function summarize(report: Report): string {
  const lines = [
    ...listed(varied(report.findings), describeFinding, 'finding'),
    ...listed(report.fullLoads, describeFullLoad, 'reason'),
    ...overview(report),
  ];
  return lines.map((line) => printable(line.length > LINE_LENGTH ? `${line.slice(0, LINE_LENGTH)}…` : line)).join('\n');
}

/** The first finding of each kind and script comes before the second of any. */
function varied(findings: Finding[]): Finding[] {
  const firsts = new Map(findings.toReversed().map((finding) => [finding.kind + finding.script, finding]));
  return [...new Set([...findings.filter((each) => firsts.get(each.kind + each.script) === each), ...findings])];
}

function listed<T>(items: T[], describe: (item: T) => string[], noun: string): string[] {
  const rest = items.length - MOST_LISTED;
  const more = rest > 0 ? [`--html and --json list ${count(rest, `more ${noun}`)}.`, ''] : [];
  return [...items.slice(0, MOST_LISTED).flatMap((item) => [...describe(item), '']), ...more];
}

function where([first, ...others]: string[]): string {
  return others.length > 0 ? `${first} and ${count(others.length, 'other page')}` : `${first}`;
}

function describeFinding({ kind, pages, element, script, message, cure }: Finding): string[] {
  return [
    `${TITLES[kind]} on ${where(pages)}`,
    `  ${message}`,
    ...(element ? [`  Element: ${element}`] : []),
    ...(script ? [`  Script: ${script}`] : []),
    ...(cure ? [`  Cure: ${cure}`] : []),
  ];
}

function describeFullLoad({ pages, reason }: FullLoad): string[] {
  return [`Full load of ${where(pages)}`, `  Reason: ${reason}`];
}
