// The names that options and directives give to elements, as selectors.
import type { Config } from './config';
import { Directives } from './directives';
import { idOf } from './dom';
import { parseList, toList } from './lists';
import { optionError } from './options';

export function idSelector(name: string): string {
  return name === 'body' ? name : `#${CSS.escape(name.replace(/^#/, ''))}`;
}

/** Turns a name from a directive or method into a selector. An id in the page wins over a tag of that name. */
export function toSelector(name: string, directives: Directives): string {
  if (name.startsWith('!')) return `!${toSelector(name.slice(1), directives)}`;
  const id = name.replace(/^#/, '');
  if (document.getElementById(id)) return idSelector(id);
  const marked = directives.selector('fragment', id);
  if (document.querySelector(marked)) return marked;
  if (isSelector(name)) return name;
  if (/^[\w-]+$/.test(id)) return idSelector(id);
  throw new SyntaxError(`"${name}" is neither an id nor a selector`);
}

export function toSelectors(names: string | string[] | undefined, directives: Directives): string[] {
  return toList(names).map((name) => toSelector(name, directives));
}

/** Reads a list of ids and selectors. It throws on one that is neither. */
export function parseSelectors(value: string, directives: Directives): string[] {
  const names = parseList(value);
  for (const name of names) toSelector(name, directives);
  return names;
}

export function isSelector(text: string): boolean {
  try {
    document.createDocumentFragment().querySelector(text);
    return true;
  } catch {
    return false;
  }
}

/** Throws where a text among these options is no selector. */
export function checkSelectors(options: Record<string, string | string[] | boolean>): void {
  for (const [name, value] of Object.entries(options)) {
    const wrong = [value].flat().find((each) => typeof each === 'string' && !isSelector(each.replace(/^!/, '')));
    if (wrong !== undefined) throw optionError(name, `a selector, not "${wrong}"`);
  }
}

/** Selectors for the elements that `spx-fragment` marks. */
export function markedFragments(directives: Directives): string[] {
  return directives.all(document, 'fragment').flatMap((element) => {
    const value = directives.get(element, 'fragment') ?? '';
    const word = value.toLowerCase();
    if (word === 'false') return [];
    if (word && word !== 'true') return `[${directives.name('fragment')}="${CSS.escape(value)}"]`;
    return idOf(element) ? idSelector(idOf(element)) : [];
  });
}

/** The configured and the marked fragments, or else the body. */
export function usualFragments(config: Config, directives: Directives): string[] {
  const fragments = new Set([...config.fragments, ...markedFragments(directives)]);
  return fragments.size ? [...fragments] : ['body'];
}

/** A selector for the elements whose content a visit leaves as it is. */
export function sparedSelector(directives: Directives): string {
  return `${directives.selector('morph', 'preserve')},${directives.selector('morph', 'attrs')}`;
}
