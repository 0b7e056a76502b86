import type { ComponentError } from '../activity';
import { pageOf } from '../address';
import type { Cures } from '../cures';
import { withoutNumbers, type Difference, type Kind } from '../differences';
import type { Blocked } from '../gate';
import { findingKeyOf, type Runs, type Verdicts } from '../judge';
import type { Options } from '../options';
import { LEFT_TO_BROWSER, type Step, type View } from '../tab';

export interface Finding {
  kind: Kind;
  pages: string[];
  element?: string;
  script?: string;
  message: string;
  /** What the check has tried, and seen to work. */
  cure?: string;
}

export interface FullLoad {
  pages: string[];
  reason: string;
}

/** Milliseconds. */
export interface Times {
  plain?: number;
  library?: number;
}

export interface StepReport extends Times {
  action: Step['action'];
  page: string;
  differences: number;
  fullLoad?: string;
}

/** What `--json` writes. */
export interface Report {
  url: string;
  library: string;
  passed: boolean;
  pages: number;
  findings: Finding[];
  fullLoads: FullLoad[];
  /** The medians over the links. */
  times: Times;
  hover: number;
  steps: StepReport[];
  /** The addresses that led to no page without the library, or did so only once. */
  skipped: string[];
  /** The pages that robots.txt kept the check from. */
  disallowed: string[];
  blocked: Blocked[];
}

export interface Result {
  report: Report;
  /** One pair for each of the report's steps. */
  screenshots: { plain?: Buffer; library?: Buffer }[];
}

interface Evidence {
  options: Options;
  runs: Runs;
  verdicts: Verdicts;
  cures: Cures;
  isAdded: boolean;
  blocked: Blocked[];
}

/** A step that was compared. */
interface Row {
  step: Step;
  page: string;
  plain: View;
  library?: View;
  differences: Difference[];
}

/** Causes come before their effects. */
const ORDER: Kind[] = ['start', 'mistake', 'address', 'error', 'lost-listener', 'piled-listener', 'content', 'head'];

export function buildReport(evidence: Evidence): Result {
  const { options, runs, verdicts, cures, blocked } = evidence;
  const rows = [...runs.route.views].flatMap(([step, plain]): Row[] => {
    const differences = verdicts.get(step);
    const library = runs.library[0]?.get(step);
    return differences ? [{ step, page: pageOf(plain.state.url), plain, library, differences }] : [];
  });
  const isDropIn = rows.some(({ library }) => library?.state.library === 'drop-in');
  const findings = [...failureToStart(rows), ...findingsIn(rows, cures)];
  const fullLoads = fullLoadsIn(rows);
  const steps = rows.map(stepReportOf);
  const links = steps.filter(({ action, library }) => action === 'link' && library !== undefined);
  const compared = new Set(rows.map(({ page }) => page));
  const unseen = [...runs.route.views.values()].map(({ state }) => pageOf(state.url));
  const report: Report = {
    url: options.url.href,
    library: libraryName(evidence, isDropIn),
    passed: findings.length === 0 && !(options.strict && fullLoads.length > 0),
    pages: compared.size,
    findings,
    fullLoads,
    times: { plain: median(links.map(({ plain }) => plain)), library: median(links.map(({ library }) => library)) },
    hover: options.hover,
    steps,
    skipped: [...new Set([...runs.route.deadEnds, ...unseen.filter((page) => !compared.has(page))])],
    disallowed: [...(options.robots?.refused ?? [])],
    blocked: [...new Map(blocked.map((request) => [request.method + request.url, request])).values()],
  };
  const screenshots = rows.map(({ plain, library }) => ({ plain: plain.screenshot, library: library?.screenshot }));
  return { report, screenshots };
}

function libraryName({ isAdded, options }: Evidence, isDropIn: boolean): string {
  if (!isAdded) return isDropIn ? "the site's own drop-in" : "the site's own spx()";
  return options.script || options.boot ? 'the script that you gave' : 'the drop-in added';
}

function stepReportOf({ step, page, plain, library, differences }: Row): StepReport {
  const times = { plain: plain.milliseconds, library: library?.milliseconds };
  return { action: step.action, page, ...times, differences: differences.length, fullLoad: library?.fullLoad };
}

/** Without this, a library that never ran would pass. */
function failureToStart(rows: Row[]): Finding[] {
  const [first] = rows;
  if (!first || rows.some(({ library }) => library?.state.library)) return [];
  const cause = first.library?.errors.at(0)?.message ?? first.library?.warnings.at(0) ?? 'nothing called spx()';
  const message = `The library did not start: ${cause}`;
  return [{ kind: 'start', pages: [first.page], element: 'head', message }];
}

/** These are wrong on a full load too, so no comparison shows them. */
function mistakesIn({ mistakes, componentErrors }: View): Difference[] {
  const as = (kind: Kind, { element, message }: ComponentError): Difference => {
    const aspect = kind === 'error' ? withoutNumbers(message) : message;
    return { kind, path: '', aspect: aspect ?? '', element, message };
  };
  return [...mistakes.map((each) => as('mistake', each)), ...componentErrors.map((each) => as('error', each))];
}

function findingsIn(rows: Row[], cures: Cures): Finding[] {
  const findings = new Map<string, Finding>();
  for (const { page, step, library, differences } of rows) {
    for (const difference of [...differences, ...(library ? mistakesIn(library) : [])]) {
      const { kind, element, script, message } = difference;
      const key = findingKeyOf(difference);
      const link = kind === 'address' && step.action === 'link' ? `a[href="${step.url}"]` : 'window';
      const named = { element: element ?? (script ? undefined : link), script };
      const finding = findings.get(key) ?? { kind, pages: [], ...named, message, cure: cures.get(key) };
      if (!finding.pages.includes(page)) finding.pages.push(page);
      findings.set(key, finding);
    }
  }
  return [...findings.values()].sort((one, other) => ORDER.indexOf(one.kind) - ORDER.indexOf(other.kind));
}

function fullLoadsIn(rows: Row[]): FullLoad[] {
  const byReason = new Map<string, FullLoad>();
  const explained = new Set<string>();
  for (const { step, page, library } of rows) {
    const reason = library?.fullLoad;
    // Back across an earlier full load is one too, and the drop-in remembers the pages that it gave up.
    if (!reason || (step.action !== 'link' && reason === LEFT_TO_BROWSER) || explained.has(page)) continue;
    explained.add(page);
    const fullLoad = byReason.get(reason) ?? { pages: [], reason };
    fullLoad.pages.push(page);
    byReason.set(reason, fullLoad);
  }
  return [...byReason.values()];
}

function median(values: (number | undefined)[]): number | undefined {
  const sorted = values.filter((value) => value !== undefined).sort((one, other) => one - other);
  const [low, high] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return low === undefined || high === undefined ? undefined : Math.round((low + high) / 2);
}
