import type { CachedPage, ComponentInfo, Session } from '../../entries';
import { findAll } from '../../morph/fragments';
import { describe } from '../../shared/log';
import { markedFragments } from '../../shared/selectors';
import type { Mistake } from './mistakes';
import type { VisitRecord } from './visits';

export interface Row {
  name: string;
  facts?: string;
  /** A second line. */
  note?: string;
  isProblem?: boolean;
  /** What a click on the row scrolls to. */
  element?: Element;
}

/** The rows of each section, by its title. */
export type Report = Record<'Mistakes' | 'Visits' | 'Fragments' | 'Components' | 'Cache', Row[]>;

/** The selectors that a plain link would change. */
export function fragmentsOf({ config, directives }: Session): string[] {
  const selectors = [...new Set([...config.fragments, ...markedFragments(directives)])];
  return selectors.length ? selectors : ['body'];
}

export function report(session: Session, visits: VisitRecord[], mistakes: Mistake[]): Report {
  return {
    Mistakes: mistakes.map(mistakeRow),
    Visits: visits.map(visitRow),
    Fragments: fragmentsOf(session).flatMap(fragmentRows),
    Components: session.components.filter(({ mounted }) => mounted).map(componentRow),
    Cache: Object.entries(session.cache()).map(cacheRow),
  };
}

function mistakeRow([element, message]: Mistake): Row {
  return { name: describe(element), note: message, isProblem: true, element };
}

function visitRow(visit: VisitRecord): Row {
  const { key, type, status, outcome, total, reason } = visit;
  const details = [type, outcome, status, sourceOf(visit), reason];
  return {
    name: key,
    facts: `${total} ms`,
    note: details.filter(Boolean).join(' · '),
    isProblem: outcome === 'handed-over' || outcome === 'failed',
  };
}

/** Where the visit's reply came from, if it had one. */
function sourceOf({ network, status }: VisitRecord): string | undefined {
  if (network !== undefined) return `network ${network} ms`;
  return status ? 'from cache' : undefined;
}

function fragmentRows(selector: string): Row[] {
  const elements = findAll(document, selector);
  if (!elements.length) return [{ name: selector, note: 'is not in this page', isProblem: true }];
  return elements.map((element) => ({ name: describe(element), element }));
}

function componentRow({ name, alias, instance }: ComponentInfo): Row {
  return { name, facts: alias, note: toText(instance.state), element: instance.view };
}

function cacheRow([key, { html }]: [string, CachedPage]): Row {
  return { name: key, facts: `${(html.length / 1024).toFixed(1)} KB` };
}

/** A component may have put a cycle into an object of its state. */
function toText(state: object): string {
  try {
    return JSON.stringify(state);
  } catch (error) {
    return String(error);
  }
}
