import type { Session } from '../index';
import { findAll, markedFragments } from '../morph/fragments';
import { describe } from '../shared/log';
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
export type Report = Record<string, Row[]>;

/** The selectors that a plain link would change. */
export function fragmentsOf({ config, directives }: Session): string[] {
  const selectors = [...new Set([...config.fragments, ...markedFragments(directives)])];
  return selectors.length ? selectors : ['body'];
}

export function report(session: Session, visits: VisitRecord[], mistakes: Mistake[]): Report {
  return {
    Mistakes: mistakes.map(([element, note]) => ({ name: describe(element), note, isProblem: true, element })),
    Visits: visits.map(({ key, type, status, outcome, network, total, reason }) => ({
      name: key,
      facts: `${total} ms`,
      note: [type, outcome, status, network === undefined ? status && 'from cache' : `network ${network} ms`, reason]
        .filter(Boolean)
        .join(' · '),
      isProblem: outcome === 'handed-over' || outcome === 'failed',
    })),
    Fragments: fragmentsOf(session).flatMap((selector): Row[] => {
      const rows = findAll(document, selector).map((element) => ({ name: describe(element), element }));
      return rows.length ? rows : [{ name: selector, note: 'is not in this page', isProblem: true }];
    }),
    Components: session.components
      .filter(({ mounted }) => mounted)
      .map(({ name, alias, instance }) => ({
        name,
        facts: alias,
        note: toText(instance.state),
        element: instance.view,
      })),
    Cache: Object.entries(session.cache()).map(([name, { html }]) => ({
      name,
      facts: `${(html.length / 1024).toFixed(1)} KB`,
    })),
  };
}

/** A component may have put a cycle into an object of its state. */
function toText(state: object): string {
  try {
    return JSON.stringify(state);
  } catch (error) {
    return `${error}`;
  }
}
