import { all } from '../shared/dom';

export type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** What a field holds: its text, whether it is ticked, or the values chosen. */
export type FieldValue = string | boolean | string[];

/** What some fields held at one moment. */
export type FieldValues = Map<Field, FieldValue>;

export const FIELDS = 'input,textarea,select';
export const EDITABLE = '[contenteditable]:not([contenteditable="false" i])';

export function isField(element: Element): element is Field {
  const { localName } = element;
  return localName === 'input' || localName === 'textarea' || localName === 'select';
}

const isSelect = (field: Field): field is HTMLSelectElement => field.localName === 'select';
const isTickable = (field: Field): field is HTMLInputElement => field.type === 'checkbox' || field.type === 'radio';

export function readField(field: Field): FieldValue {
  if (isSelect(field)) return [...field.options].filter((option) => option.selected).map((option) => option.value);
  return isTickable(field) ? field.checked : field.value;
}

export function holds(field: Field, value: FieldValue): boolean {
  const held = readField(field);
  return Array.isArray(held) ? JSON.stringify(held) === JSON.stringify(value) : held === value;
}

export function readFields(fields: Field[]): FieldValues {
  return new Map(fields.map((field) => [field, readField(field)]));
}

/** Whether each of the fields still holds its value. */
export function holdAll(values: FieldValues): boolean {
  return [...values].every(([field, value]) => holds(field, value));
}

export function writeFields(values: FieldValues): void {
  for (const [field, value] of values) writeField(field, value);
}

export function writeField(field: Field, value: FieldValue): void {
  // Writing the same text again would move the caret and end a composition.
  if (holds(field, value)) return;
  if (isSelect(field)) {
    for (const option of field.options) option.selected = (value as string[]).includes(option.value);
  } else if (isTickable(field)) field.checked = !!value;
  else if (field.type !== 'file' || !value) field.value = value as string;
}

/** What the markup says that the field holds. */
function defaultOf(field: Field): FieldValue {
  if (isSelect(field)) return defaultOptions(field).map((option) => option.value);
  if (isTickable(field)) return field.defaultChecked;
  if (field.type === 'file') return '';
  if (field.value === field.defaultValue) return field.value;
  // Only the browser knows what it makes of a value: it drops a time's zero seconds, and a range is never empty.
  const probe = field.cloneNode() as HTMLInputElement;
  probe.value = field.defaultValue;
  return probe.value;
}

function defaultOptions(select: HTMLSelectElement): HTMLOptionElement[] {
  const options = [...select.options];
  const chosen = options.filter((option) => option.defaultSelected);
  if (select.multiple) return chosen;
  if (chosen.length || select.size > 1) return chosen.slice(-1);
  const first = options.find((option) => !option.closest('option[disabled],optgroup[disabled]'));
  return first ? [first] : [];
}

/** Whether the visitor or a script has changed the field from its own markup, or from that of `source`. */
export function isEdited(field: Field, source = field): boolean {
  return !holds(field, defaultOf(source));
}

export function editedFields(): Field[] {
  return all<Field>(document, FIELDS).filter((field) => isEdited(field));
}

export function resetField(field: Field, source = field): void {
  if (!isSelect(field)) return writeField(field, defaultOf(source));
  // Options may share a value, and a browser does not pick one by itself when it has just been enabled.
  const chosen = new Set(defaultOptions(field));
  for (const option of field.options) option.selected = chosen.has(option);
}

/** Its fields, with those that name it from outside: `<input form="edit">`. */
export function fieldsOf(form: HTMLFormElement): Field[] {
  const elements = Reflect.get(HTMLFormElement.prototype, 'elements', form) as HTMLFormControlsCollection;
  return [...elements].filter((element): element is Field => element.matches(FIELDS));
}

/** An editor has no default to compare its text with. */
export function editorsWithText(root: ParentNode): Element[] {
  return all(root, EDITABLE).filter(({ textContent }) => textContent?.trim());
}

export function hasEditorText(root: ParentNode): boolean {
  return editorsWithText(root).length > 0;
}
