import { FIELDS, isEdited, readField, resetField, writeField, type Field, type FieldValue } from '../../morph/fields';
import { kindOf } from '../../morph/match';
import type { Memory } from '../../session/history/memories';
import { all, allOfEach, matches } from '../../shared/dom';
import { isFirefox } from '../../shared/engine';
import { numbered } from '../../shared/numbered';
import { onAbort } from '../../shared/timing';
import type { Refills } from './refills';
import type { Searches } from './searches';

const NEVER_SAVED =
  '[type=password i],[type=file i],[type=hidden i],[autocomplete*=password i],[autocomplete*=cc- i],[autocomplete*=one-time-code i]';

type Values = Record<string, FieldValue>;

/** What the visitor has entered. */
export function fieldMemory(signal: AbortSignal, searches: Searches, refills: Refills): Memory<Values> {
  const passwords = watchPasswords(signal);
  const isKept = (field: Field): boolean => isEdited(field) && !passwords.has(field) && !searches.isForNextEntry(field);
  return {
    save() {
      if (!allOfEach<Field>(document, FIELDS).some((field) => isEdited(field))) return {};
      const edited = savableFields().filter(([, field]) => isKept(field));
      return Object.fromEntries(edited.map(([key, field]) => [key, readField(field)]));
    },
    restore(saved, { roots, loadedBy }) {
      // Firefox fills fields in on a reload too, and remembers them per document rather than per entry.
      const wasRefilled = loadedBy && isFirefox() && resetRefilledFields();
      if (loadedBy === 'reload' && !wasRefilled) return;
      for (const [field, value] of fillIn(saved, roots)) {
        searches.noteFilledIn(field);
        if (!loadedBy) refills.noteFilledIn(field, value);
      }
    },
  };
}

/** A password stays one after a "show password" button has changed its type. */
function watchPasswords(signal: AbortSignal): WeakSet<Node> {
  const passwords = new WeakSet<Node>();
  const observer = new MutationObserver((records) => {
    for (const { target, oldValue } of records) if (oldValue?.toLowerCase() === 'password') passwords.add(target);
  });
  observer.observe(document, { subtree: true, attributeFilter: ['type'], attributeOldValue: true });
  onAbort(signal, () => observer.disconnect());
  return passwords;
}

/** Fills in the fields under the roots. Each value is taken out of `saved`, so a second call only does the rest. */
function fillIn(saved: Values, roots: Element[]): Map<Field, FieldValue> {
  const filled = new Map<Field, FieldValue>();
  if (!Object.keys(saved).length) return filled;
  for (const [key, field] of savableFields()) {
    const value = saved[key];
    if (value === undefined || !roots.some((root) => root.contains(field))) continue;
    writeField(field, value);
    filled.set(field, readField(field));
    delete saved[key];
  }
  return filled;
}

/** Takes back what the browser has filled in, unless the visitor may have begun to type. Returns whether it did. */
function resetRefilledFields(): boolean {
  if (navigator.userActivation.hasBeenActive) return false;
  const refilled = savableFields().filter(([, field]) => isEdited(field));
  for (const [, field] of refilled) resetField(field);
  return refilled.length > 0;
}

function savableFields(): [string, Field][] {
  const fields = all<Field>(document, FIELDS).filter((field) => {
    const { form } = field;
    const deciding = form && !field.hasAttribute('autocomplete') ? form : field;
    return !field.matches(NEVER_SAVED) && !matches(deciding, '[autocomplete~=off i]');
  });
  return numbered(fields, (field) => `${field.type} ${kindOf(field)}`);
}
