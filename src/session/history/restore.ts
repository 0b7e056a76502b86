import { FIELDS, isEdited, readField, resetField, writeField, type Field, type FieldValue } from '../../morph/fields';
import { kindOf } from '../../morph/match';
import type { Directives } from '../../shared/directives';
import { all, idOf, matches } from '../../shared/dom';
import { onAbort } from '../../shared/timing';
import type { Entry } from './entries';

const NEVER_KEPT =
  '[type=password i],[type=file i],[type=hidden i],[autocomplete*=password i],[autocomplete*=cc- i],[autocomplete*=one-time-code i]';

/** Returns a function that notes in an entry where its panes are scrolled to, and what the visitor has entered. */
export function createSaver(directives: Directives, signal: AbortSignal): (entry: Entry) => void {
  // A password stays one after a "show password" button has changed its type.
  const passwords = new WeakSet<Node>();
  const observer = new MutationObserver((records) => {
    for (const { target, oldValue } of records) if (/password/i.test(oldValue!)) passwords.add(target);
  });
  observer.observe(document, { subtree: true, attributeFilter: ['type'], attributeOldValue: true });
  onAbort(signal, () => observer.disconnect());

  return (entry) => {
    entry.scrollers = Object.fromEntries(
      scrollers(directives).map(([key, element]) => [key, [element.scrollLeft, element.scrollTop]]),
    );
    const hasEdits = all<Field>(document, FIELDS).some(isEdited);
    const edited = hasEdits ? keptFields().filter(([, field]) => isEdited(field) && !passwords.has(field)) : [];
    entry.fields = Object.fromEntries(edited.map(([key, field]) => [key, readField(field)]));
  };
}

/** Fills in the fields under the roots. Each value is taken out of `saved`, so a second call only does the rest. */
export function restoreFields(saved: Record<string, FieldValue>, roots: Element[]): void {
  for (const [key, field] of Object.keys(saved).length ? keptFields() : []) {
    if (key in saved && roots.some((root) => root.contains(field))) {
      writeField(field, saved[key]!);
      delete saved[key];
    }
  }
}

/** Takes back what the browser has filled in, unless the visitor may have begun to type. Returns whether it did. */
export function resetRestoredFields(): boolean {
  const restored = navigator.userActivation.hasBeenActive ? [] : keptFields().filter(([, field]) => isEdited(field));
  for (const [, field] of restored) resetField(field);
  return restored.length > 0;
}

export function restoreScrollers({ scrollers: saved }: Entry, directives: Directives): void {
  for (const [key, element] of scrollers(directives)) {
    const [left, top] = saved?.[key] ?? [];
    if (top !== undefined) element.scrollTo({ left, top, behavior: 'instant' });
  }
}

function scrollers(directives: Directives): [string, Element][] {
  return numbered(directives.all(document, 'scroll-keep'), idOf);
}

function keptFields(): [string, Field][] {
  const fields = all<Field>(document, FIELDS).filter((field) => {
    const { form } = field;
    const deciding = form && !field.hasAttribute('autocomplete') ? form : field;
    return !field.matches(NEVER_KEPT) && !matches(deciding, '[autocomplete~=off i]');
  });
  return numbered(fields, (field) => `${field.type} ${kindOf(field)}`);
}

/** Gives each element a key that finds it again: its name, and which of that name it is. */
function numbered<T>(elements: T[], nameOf: (element: T) => string): [string, T][] {
  const counts = new Map<string, number>();
  return elements.map((element) => {
    const name = nameOf(element);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return [`${name} ${counts.get(name)}`, element];
  });
}
