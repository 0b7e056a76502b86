import { changedAttributes, copyAttribute, morphAttributes } from '../attributes';
import type { Parser } from '../parse';

const FRAMES = ['iframe', 'object', 'embed'];
const FRAME_SOURCES = ['src', 'srcdoc', 'data'];
/** A change to one of these empties a date that is half typed. */
const REDRAWING = ['value', 'min', 'max', 'step'];
const WITH_VARIABLE = /(?<=^|; )[\w-]+(?=:[^;]*var\()/gi;

type Declaration = [name: string, value: string, priority: string];

/** Makes in `live` and in its `copy` the changes to attributes that lead from the copy to `next`. */
export function updateAttributes(live: Element, copy: Element, next: Element, parser: Parser): void {
  const names = changedAttributes(copy, next);
  if (!names.length) return;
  if (live instanceof HTMLInputElement && live.validity.badInput) postpone(live, copy, next, parser);
  // A frame that gets another address while it is in the page adds an entry to the history.
  const isReloaded = FRAMES.includes(live.localName) && names.some((name) => FRAME_SOURCES.includes(name));
  const marker = isReloaded ? new Comment() : undefined;
  const styles = names.includes('style') ? scriptedStyles(live, copy, next) : [];
  if (marker) live.replaceWith(marker);
  morphAttributes(live, next, parser, copy);
  for (const declaration of styles) (live as HTMLElement).style.setProperty(...declaration);
  marker?.replaceWith(live);
  for (const name of names) copyAttribute(copy, next, name, parser);
}

/** The copy gets the attributes that would empty the field at once, and the field once it is whole and left. */
function postpone(live: HTMLInputElement, copy: Element, next: Element, parser: Parser): void {
  for (const name of changedAttributes(copy, next).filter((each) => REDRAWING.includes(each))) {
    copyAttribute(copy, next, name, parser);
    const catchUp = (): void => {
      if (live.validity.badInput) return;
      copyAttribute(live, copy, name, parser);
      live.removeEventListener('blur', catchUp);
    };
    live.addEventListener('blur', catchUp);
  }
}

/** What scripts made of the inline styles that the server has not changed. */
function scriptedStyles(live: Element, copy: Element, next: Element): Declaration[] {
  if (live.getAttribute('style') === copy.getAttribute('style') || !('style' in live)) return [];
  const styleOf = (element: Element): CSSStyleDeclaration => (element as HTMLElement).style;
  const read = (element: Element, name: string): Declaration => {
    const style = styleOf(element);
    return [name, style.getPropertyValue(name), style.getPropertyPriority(name)];
  };
  const isAsSent = (element: Element, name: string): boolean => `${read(element, name)}` === `${read(copy, name)}`;
  // The parts of a shorthand with `var()` read as empty, so it goes by its own name.
  const shorthands = styleOf(live).cssText.match(WITH_VARIABLE) ?? [];
  const names = [...[live, copy].flatMap((element) => Array.from(styleOf(element))), ...shorthands];
  return names.filter((name) => !isAsSent(live, name) && isAsSent(next, name)).map((name) => read(live, name));
}
