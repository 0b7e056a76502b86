import { convert } from './values';

export type Field = HTMLInputElement & Partial<Pick<HTMLSelectElement, 'options'>>;

/** A value, read once for all the binds that show it. */
export interface Reading {
  value: unknown;
  text: string | null;
  /** The items of an array, as text. */
  items?: Set<string>;
}

const VALUE_TAG = /^(input|textarea|select|progress|meter)$/;

/** Whether `spx-bind` sets the element's value, and not its text. */
export function showsValue(element: Element): boolean {
  return VALUE_TAG.test(element.localName);
}

export const isTickable = ({ type }: Field): boolean => type === 'checkbox' || type === 'radio';

/** A select's options, or else the field itself, each with whether it is chosen. */
function choicesOf(field: Field): [value: string, isChosen: boolean][] {
  if (field.options) return Array.from(field.options, ({ value, selected }) => [value, selected]);
  return [[field.value, field.checked || !isTickable(field)]];
}

/** What the field holds, to compare. */
export function heldBy(field: Field): string {
  return `${choicesOf(field).filter(([, isChosen]) => isChosen)}`;
}

/** A copy that holds what the markup says. Only the browser knows what it makes of that: a range is never empty. */
export function asSent(field: Field): Field {
  const form = document.createElement('form');
  // The field's name may hide the method.
  const { reset } = form;
  const copy = form.appendChild(field.cloneNode(true)) as Field;
  reset.call(form);
  return copy;
}

/** Whether its markup gives it a value. */
export function isFilledIn(field: Field): boolean {
  return isTickable(field) ? field.defaultChecked : !!(field.defaultValue || field.querySelector('[selected]'));
}

export function showInField(field: Field, reading: Reading): void {
  const { value, text } = reading;
  if (Array.isArray(value)) reading.items ??= new Set(value.map(String));
  const { items } = reading;
  // `value="1"` stands for true, and `value="9.50"` for 9.5.
  const isMeant = (choice: { value: string }): boolean => convert(value, choice.value) === value;
  if (field.type === 'checkbox') field.checked = items?.has(field.value) ?? !!value;
  else if (field.type === 'radio') field.checked = isMeant(field);
  else if (items && field.options) for (const option of field.options) option.selected = items.has(option.value);
  else {
    const wanted = [...(field.options ?? [])].find(isMeant)?.value ?? text ?? '';
    if (field.value !== wanted) field.value = wanted;
  }
}

/** What these fields make of the `current` value, in its type. Undefined where they hold no such value. */
export function readFields(fields: Field[], current: unknown, initial: unknown): unknown {
  const choices = fields.flatMap(choicesOf);
  const [{ type }] = fields as [Field];
  if (Array.isArray(current)) {
    // What no field offers stays, such as the rows of another page.
    const items = new Map(current.map((item) => [String(item), item]));
    for (const [value, isChosen] of choices) {
      if (!isChosen) items.delete(value);
      else if (!items.has(value))
        items.set(value, convert(current[0] ?? (initial as unknown[] | undefined)?.[0], value) ?? value);
    }
    return [...items.values()];
  }
  const chosen = choices.find(([, isChosen]) => isChosen);
  const sample = current ?? (type === 'number' || type === 'range' ? 0 : undefined);
  return convert(sample, type === 'checkbox' && typeof current !== 'string' ? !!chosen : (chosen?.[0] ?? ''));
}
