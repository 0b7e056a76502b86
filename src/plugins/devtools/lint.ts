import type { Session } from '../../entries';
import { numberOrFalse, oneOf } from '../../shared/directives';
import { all } from '../../shared/dom';

/** The directives of the core and of every optional entry. */
const KNOWN =
  'disable link form target target-redirect replace append prepend hydrate history scroll position progress cache ' +
  'hover proximity intersect threshold fragment morph sync temporary track eval scroll-keep ignore loading ' +
  'progress-bar component node on bind watch mount transition transition-name namespace stay nested key ' +
  'head preload if target-error upload unsaved frame src lazy failed ' +
  'stream trigger map fetch submit confirm method modal repeat notice autoscroll return overwrite validate';

/** The core reads a link's values only when it is used, and some others without complaint. */
const PARSERS = new Map<string, (value: string) => unknown>([
  ['history', oneOf('push', 'replace', 'false')],
  ['cache', oneOf('reset', 'clear', 'update', 'restore', 'false')],
  ['morph', oneOf('', 'true', 'attrs', 'text', 'children', 'false', 'preserve')],
  ['head', oneOf('', 'true', 'false')],
  ['scroll', numberOrFalse],
  ['progress', numberOrFalse],
  ['proximity', numberOrFalse],
  ['threshold', numberOrFalse],
]);

/** Warns, through the session's log, of each directive in the page that is unknown or has a wrong value. */
export function lint({ directives, log }: Session, custom: string[]): void {
  const known = [...KNOWN.split(' '), ...custom];
  const { prefix } = directives;
  for (const element of all(document, '*')) {
    for (const attribute of element.getAttributeNames()) {
      const name = attribute.slice(prefix.length);
      // A name with a colon is data or a component's state.
      if (!attribute.startsWith(prefix) || name.includes(':') || directives.ignores(element)) continue;
      const parse = PARSERS.get(name);
      if (parse) {
        directives.read(element, name, parse);
      } else if (prefix && !known.includes(name)) {
        // Without a prefix, a directive cannot be told from any other attribute.
        log.warn(`${attribute} is no directive. Did you mean ${prefix}${nearest(name, known)}?`, element);
      }
    }
  }
}

/** The name that has the largest share of its letter pairs in common with `typed`. */
function nearest(typed: string, names: string[]): string {
  const typedPairs = letterPairs(typed);
  const likeness = (name: string): number => {
    const common = letterPairs(name).filter((pair) => typedPairs.includes(pair));
    return common.length / (name.length + typed.length);
  };
  return names.reduce((best, name) => (likeness(name) > likeness(best) ? name : best));
}

/** The first and the last letter are each paired with a space. */
function letterPairs(name: string): string[] {
  const padded = ` ${name} `;
  return Array.from({ length: name.length + 1 }, (_, index) => padded.slice(index, index + 2));
}
