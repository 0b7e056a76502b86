import { kebabCase } from '../shared/directives';
import { Watcher } from './deep';
import type { Host } from './host';
import { normalize } from './names';
import type { Place } from './place';
import { parseKeyed } from './syntax';
import { convert, copyOf, parseAs, toText, typeOf } from './values';

/** What a morph did to an element. Empty where only scripts can have changed it. */
export interface Source {
  /** Set where the server may have written its attributes: whether they are news. */
  fresh?: boolean;
  /** The server wrote all of them, also those that look unchanged. */
  whole?: boolean;
  /** The morph went past it, so the server has said nothing about it. */
  isSpared?: boolean;
  /** It, or something in it, was morphed. */
  isTouched?: boolean;
  /** The visitor has just changed it. */
  isInput?: boolean;
  /** Forget what the component wrote. */
  reset?: boolean;
  /** Gives the text that the entry must take, or undefined where its value stays. Without it, any edit counts. */
  judge?(entry: StateEntry, found: string | null, source: Source, place: Place): string | null | undefined;
}

/** One key of a component's state, and its attribute. */
export class StateEntry {
  readonly key: string;
  /** The default, which also stands for the type. */
  readonly initial: unknown;
  value: unknown;
  /** Whether the markup set it. */
  given = false;
  /** Whether the markup or the component set it. Until then, a model takes what its field's markup says. */
  isSet?: boolean;
  /** Set by a write to the server: what the value was then, whether a form has sent it, and whether its field is new since. */
  doubt?: { text: string | null; isSent?: boolean; isAnswered?: boolean };
  /** Whether it has just given way to the answer to its form, and so to its field too. */
  wasSent?: boolean;
  /** The attribute's name. */
  attribute = '';
  /** What the attribute said when it was last read or written. */
  seen: string | null | undefined;
  /** What the server last sent. */
  sent: string | null | undefined;
  /** What the attribute should say. */
  #text: string | null = null;
  /** The value that the component last heard of, and its text at that time. */
  told: [value?: unknown, text?: string | null] = [];
  /** Whether the component has written to it since. */
  #isEdited = false;
  readonly #watcher: Watcher;

  /** `onEdit` hears of changes inside an array or object. */
  constructor(key: string, declared: unknown, onEdit: () => void) {
    this.key = key;
    this.initial = typeof declared === 'function' ? declared() : declared;
    this.#watcher = new Watcher(() => {
      this.#isEdited = true;
      onEdit();
    });
  }

  /** Takes a value from the component. False where it cannot be given the declared type. */
  write(written: unknown): boolean {
    const value = convert(this.initial, written);
    if (value === undefined && written !== undefined) return false;
    this.#isEdited ||= value !== this.value;
    this.value = this.#watcher.watch(value);
    return true;
  }

  /** Gives the value that it had before, if it has changed since the last call. */
  takeChange(): [before: unknown] | undefined {
    const { value } = this;
    const [told, toldText] = this.told;
    const isEdited = this.#isEdited;
    if (!isEdited && value === told) return undefined;
    // Ahead of `toText`, so that a value which contains itself throws only once.
    this.#isEdited = false;
    this.told[0] = value;
    const text = toText(value);
    this.told[1] = text;
    if (isEdited) this.#text = text;
    this.isSet ||= isEdited;
    if (text === toldText && typeof value === typeof told) return undefined;
    return [value === told ? JSON.parse(`${toldText}`) : told];
  }

  /** Takes the attribute's value, unless the state outranks it. */
  read(place: Place, source: Source, host: Host): void {
    this.attribute = findAttribute(place, this.key, host.directives.prefix);
    const found = place.view.getAttribute(this.attribute);
    let text = found === this.seen ? undefined : found;
    if (this.sent === undefined) this.sent = found;
    else if (source.judge) text = source.judge(this, found, source, place);
    this.seen = found;
    if (text === undefined && !source.reset) return;
    this.#text = text === undefined ? this.sent : text;
    this.#isEdited = false;
    this.given = this.#text !== null;
    this.isSet = this.given;
    this.value = this.#watcher.watch(this.valueFor(this.#text));
    const complaint = DEVELOPMENT && text !== undefined && wrongTypeIn(this);
    if (complaint) host.log.warn(complaint, place.view);
  }

  /** Where the attribute is missing or of the wrong type, the default holds. */
  valueFor(text: string | null): unknown {
    const value = text === null ? undefined : this.parse(this.initial, text);
    return value === undefined ? copyOf(this.initial) : value;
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
  parse(initial: unknown, text: string): unknown {
    return parseAs(initial, text);
  }
}

/** For the log, where the attribute is not of the declared type. */
export function wrongTypeIn(entry: StateEntry): string | undefined {
  const { attribute, initial, seen } = entry;
  if (typeof seen !== 'string' || entry.parse(initial, seen) !== undefined) return undefined;
  return `${attribute}="${seen.slice(0, 80)}" must be of type ${typeOf(initial)}`;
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
