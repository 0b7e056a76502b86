import { kebabCase } from '../shared/directives';
import { parseLooseJson, parseTyped } from '../shared/loose-json';
import type { Host } from './host';
import type { Slot } from './slot';
import { fold, parseKeyed } from './syntax';

/** Where the attributes on a component's element came from. Empty where only scripts can have changed them. */
export interface Source {
  /** Set where the server may have written them: whether they are news. */
  fresh?: boolean;
  /** The server wrote all of them, also those that look unchanged. */
  whole?: boolean;
  /** Forget what the component wrote. */
  reset?: boolean;
}

/** One key of a component's state, and its attribute. */
export class Field {
  value: unknown;
  /** Whether the markup set it. */
  given = false;
  /** The attribute's name. */
  attribute = '';
  /** What the attribute said when it was last read or written. */
  seen: string | null | undefined;
  /** What the server last sent. */
  #sent: string | null | undefined;
  /** What the attribute should say. */
  #text: string | null = null;
  readonly #initial: unknown;

  constructor(
    readonly key: string,
    declared: unknown,
  ) {
    this.#initial = typeof declared === 'function' ? declared() : declared;
  }

  /** Takes a value from the component. False where it changes nothing. */
  write(value: unknown): boolean {
    const text = toText(value);
    if (typeof value === 'object' ? text === this.#text : value === this.value) return false;
    this.value = value;
    this.#text = text;
    return true;
  }

  /** Takes the attribute's value, unless the state outranks it. */
  read({ view, name, names }: Slot, { fresh, whole, reset }: Source, { directives: { prefix }, log }: Host): void {
    this.attribute =
      view.getAttributeNames().find((attribute) => {
        const keyed = parseKeyed(attribute, prefix);
        return keyed && names.includes(keyed.owner) && keyed.key === fold(this.key);
      }) ?? prefix + kebabCase(`${name}:${this.key}`);
    const found = view.getAttribute(this.attribute);
    const isFirst = this.#sent === undefined;
    const isWritten = isFirst || whole || found !== this.seen;
    const text = isWritten ? found : this.#sent!;
    const isNews = isFirst || reset || (isWritten && fresh !== false && (!fresh || text !== this.#sent));
    this.seen = found;
    if (!isNews) return;
    if (isFirst || fresh) this.#sent = text;
    this.#text = text;
    this.given = text !== null;
    const initial = this.#initial;
    const value = text === null ? undefined : parse(text, initial);
    if (value === undefined && this.given) {
      log.warn(`${this.attribute}="${text!.slice(0, 80)}" must be of type ${typeOf(initial)}`, view);
    }
    this.value = value !== undefined ? value : typeof initial === 'object' ? structuredClone(initial) : initial;
  }

  reflect(view: Element): void {
    if (this.#text === this.seen) return;
    this.seen = this.#text;
    // Through its node, as happy-dom's `setAttribute` cannot overwrite a name with a colon.
    const node = view.getAttributeNode(this.attribute);
    if (this.seen === null) view.removeAttribute(this.attribute);
    else if (node) node.value = this.seen;
    else view.setAttribute(this.attribute, this.seen);
  }

  /** Shows the value in an `spx-bind` element, never as markup. */
  paint(element: Element): void {
    const input = element as HTMLInputElement;
    const property = isField(element) ? 'value' : 'textContent';
    const text = toText(this.value) ?? '';
    if (input.type === 'checkbox') input.checked = !!this.value;
    else if (input.type === 'radio') input.checked = input.value === text;
    else if (input[property] !== text) input[property] = text;
  }
}

export function isField(element: Element): boolean {
  return /^(input|textarea|select|progress|meter)$/.test(element.localName);
}

export function toText(value: unknown): string | null {
  return value == null ? null : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function typeOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The text as a value of the same type as `initial`, or undefined where it is none. */
function parse(text: string, initial: unknown): unknown {
  if (initial == null) return parseTyped(text);
  if (typeof initial === 'string') return text;
  if (!text.trim()) return typeof initial === 'boolean' || undefined;
  try {
    const value = typeof initial === 'number' ? +text : parseLooseJson(text);
    if (typeOf(value) === typeOf(initial) && !Number.isNaN(value)) return value;
  } catch {
    // The caller warns, as for any other wrong type.
  }
}
