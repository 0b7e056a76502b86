import { kebabCase } from '../shared/directives';
import { parseLooseJson, parseTyped } from '../shared/loose-json';
import type { Host } from './host';
import { normalize } from './names';
import type { Place } from './place';
import { parseKeyed } from './syntax';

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
export class StateEntry {
  readonly key: string;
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

  constructor(key: string, declared: unknown) {
    this.key = key;
    this.#initial = typeof declared === 'function' ? declared() : declared;
  }

  /** Takes a value from the component. False where it changes nothing. */
  write(value: unknown): boolean {
    const text = toText(value);
    const isSame = typeof value === 'object' ? text === this.#text : value === this.value;
    if (isSame) return false;
    this.value = value;
    this.#text = text;
    return true;
  }

  /** Takes the attribute's value, unless the state outranks it. */
  read(place: Place, { fresh, whole, reset }: Source, host: Host): void {
    this.attribute = findAttribute(place, this.key, host.directives.prefix);
    const found = place.view.getAttribute(this.attribute);
    const sent = this.#sent;
    const isFirst = sent === undefined;
    const isWritten = isFirst || whole || found !== this.seen;
    const text = isWritten ? found : sent;
    // A script's edit always counts. The server's counts in a new reply, where it differs from what it sent before.
    const isNews = fresh === undefined || (fresh && text !== sent);
    this.seen = found;
    if (isFirst || fresh) this.#sent = text;
    if (isFirst || reset || (isWritten && isNews)) this.#adopt(text, place.view, host);
  }

  /** Writes the value to the attribute. */
  reflect(view: Element): void {
    const text = this.#text;
    if (text === this.seen) return;
    this.seen = text;
    // Through its node, as happy-dom's `setAttribute` cannot overwrite a name with a colon.
    const node = view.getAttributeNode(this.attribute);
    if (text === null) view.removeAttribute(this.attribute);
    else if (node) node.value = text;
    else view.setAttribute(this.attribute, text);
  }

  /** The text as a value of the same type as `initial`, or undefined where it is none. */
  protected parse(initial: unknown, text: string): unknown {
    if (initial === null || initial === undefined) return parseTyped(text);
    if (typeof initial === 'string') return text;
    if (!text.trim()) return typeof initial === 'boolean' ? true : undefined;
    try {
      const value = typeof initial === 'number' ? Number(text) : parseLooseJson(text);
      return typeOf(value) === typeOf(initial) && !Number.isNaN(value) ? value : undefined;
    } catch {
      return undefined;
    }
  }

  /** Makes the attribute's text the value. Where it is missing or of the wrong type, the default holds. */
  #adopt(text: string | null, view: Element, { log }: Host): void {
    const initial = this.#initial;
    this.#text = text;
    this.given = text !== null;
    if (text !== null) {
      this.value = this.parse(initial, text);
      if (this.value !== undefined) return;
      log.warn(`${this.attribute}="${text.slice(0, 80)}" must be of type ${typeOf(initial)}`, view);
    }
    this.value = copyOf(initial);
  }
}

export function toText(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** The name of a key's attribute: as the element spells it, or else the usual one. */
function findAttribute({ view, name, names }: Place, key: string, prefix: string): string {
  const wanted = normalize(key);
  const written = view.getAttributeNames().find((attribute) => {
    const keyed = parseKeyed(attribute, prefix);
    return keyed?.key === wanted && names.includes(keyed.owner);
  });
  return written ?? prefix + kebabCase(`${name}:${key}`);
}

export function typeOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** A deep copy, which shares what cannot be copied, such as a function. */
function copyOf(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    if (Array.isArray(value)) return value.map(copyOf);
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value as object).map(([key, each]) => [key, copyOf(each)]));
  }
}
