import {
  FIELDS,
  isEdited,
  readField,
  resetField,
  writeField,
  type Field,
  type FieldValue,
  type FieldValues,
} from '../../../morph/fields';
import type { Memory } from '../../../session';
import { all, allOfEach, matches } from '../../../shared/dom';
import { isFirefox } from '../../../shared/engine';
import { FieldKeys } from './records';
import type { Refills } from './refills';
import type { Scripted } from './scripted';
import type { Searches } from './searches';

const NEVER_SAVED =
  '[type=password i],[type=file i],[type=hidden i],[autocomplete*=password i],[autocomplete*=cc- i],[autocomplete*=one-time-code i]';

type Values = Record<string, FieldValue>;

/** What the visitor has entered. */
export function fieldMemory(scripted: Scripted, searches: Searches, refills: Refills): Memory<Values> {
  const keysFor = (fields: Field[]): FieldKeys => new FieldKeys(fields, (element) => scripted.hasChanged(element));
  return {
    save() {
      const hasValue = (field: Field): boolean => searches.valueToKeep(field) !== undefined;
      if (!allOfEach<Field>(document, FIELDS).some(hasValue)) return {};
      const fields = savableFields();
      const kept = keysFor(fields).keysOf(fields.filter((field) => hasValue(field) && !scripted.wasPassword(field)));
      return Object.fromEntries(kept.map(([key, field]) => [key, searches.valueToKeep(field) as FieldValue]));
    },
    restore(saved, { roots, loadedBy }) {
      // Firefox fills fields in on a reload too, and remembers them per document rather than per entry.
      const wasRefilled = loadedBy && isFirefox() && resetRefilledFields();
      if (loadedBy === 'reload' && !wasRefilled) return;
      if (!Object.keys(saved).length) return;
      const isDue = (field: Field): boolean => roots.some((root) => root.contains(field)) || searches.isSearch(field);
      for (const [field, value] of fillIn(saved, isDue, keysFor(savableFields()))) {
        searches.noteFilledIn(field);
        if (!loadedBy) refills.noteFilledIn(field, value);
      }
    },
  };
}

/** Fills in the fields that are due. Each value is taken out of `saved`, so a second call only does the rest. */
function fillIn(saved: Values, isDue: (field: Field) => boolean, keys: FieldKeys): FieldValues {
  const filled: FieldValues = new Map();
  for (const [key, field] of keys.find(Object.keys(saved))) {
    const value = saved[key];
    if (!field || value === undefined || !isDue(field)) continue;
    writeField(field, value);
    filled.set(field, readField(field));
    delete saved[key];
  }
  return filled;
}

/** Takes back what the browser has filled in, unless the visitor may have begun to type. Returns whether it did. */
function resetRefilledFields(): boolean {
  if (navigator.userActivation.hasBeenActive) return false;
  const refilled = savableFields().filter((field) => isEdited(field));
  for (const field of refilled) resetField(field);
  return refilled.length > 0;
}

function savableFields(): Field[] {
  return all<Field>(document, FIELDS).filter((field) => {
    const { form } = field;
    const deciding = form && !field.hasAttribute('autocomplete') ? form : field;
    return !field.matches(NEVER_SAVED) && !matches(deciding, '[autocomplete~=off i]');
  });
}
