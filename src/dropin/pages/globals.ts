import type { Baseline, Key, Properties } from '../boot/baseline';
import type { Source } from './code/source';

/** A property of a lasting object, where it differs from what the browser had made it. */
export interface Change {
  holder: object;
  key: Key;
  /** Undefined where the page has deleted it. */
  descriptor: PropertyDescriptor | undefined;
}

/** A name that a library makes up for its own data, such as `jQuery360012345678`. */
const GENERATED = /\d{6}/;
const PROTOTYPE = /(?<![\w$])([A-Z]\w+)\.prototype\b/g;

/** The names of the event handlers, such as `onload`. */
function handlerNames(baseline: Baseline): Set<Key> {
  const holders = [window, Document.prototype, HTMLElement.prototype];
  const keys = holders.flatMap((holder) => [...(baseline.properties.get(holder)?.keys() ?? [])]);
  return new Set(keys.filter((key) => typeof key === 'string' && key.startsWith('on')));
}

function isSame(one: PropertyDescriptor | undefined, other: PropertyDescriptor | undefined): boolean {
  return !one === !other && Object.is(one?.value, other?.value) && one?.get === other?.get && one?.set === other?.set;
}

/** Takes back the global variables, event handlers and patches of a page, so that the next one starts without them. */
export class Globals {
  readonly #baseline: Baseline;
  readonly #handlers: Set<Key>;
  readonly #covered = new WeakSet<Source>();

  constructor(baseline: Baseline) {
    this.#baseline = baseline;
    this.#handlers = handlerNames(baseline);
    baseline.properties.set(document.body, new Map());
  }

  /** Takes stock of the prototypes that the script names. Returns one that has been patched past restoring. */
  cover(source: Source): string | undefined {
    if (this.#covered.has(source)) return undefined;
    const baseline = this.#baseline;
    for (const [, name = ''] of source.text.matchAll(PROTOTYPE)) {
      const isBuiltIn = baseline.unread.has(name);
      const prototype = isBuiltIn && (Reflect.get(window, name) as { prototype?: object } | undefined)?.prototype;
      if (!prototype || baseline.properties.has(prototype)) continue;
      if ([...baseline.read(prototype).values()].some(isScripted)) return name;
      baseline.note(prototype);
    }
    this.#covered.add(source);
    return undefined;
  }

  /**
   * Undoes the page's changes, and returns them. A variable that is not `claimed` and that the page's scripts do not
   * mention was set from outside, by the console or an extension, and stays.
   */
  reset(claimed: Set<string>, isMentioned: (name: string) => boolean): Change[] {
    const isOutside = ({ holder, key }: Change): boolean => {
      // A registered symbol is how code from outside hides from the page.
      if (typeof key === 'symbol')
        return (holder === window || holder === document) && !isMentioned(key.description ?? '');
      const isVariable = holder === window && !this.#handlers.has(key);
      return isVariable && !claimed.has(key) && !GENERATED.test(key) && !isMentioned(key);
    };
    const undone: Change[] = [];
    for (const change of this.#changes()) {
      const { holder, key, descriptor } = change;
      if (descriptor && isOutside(change)) this.#usual(holder).set(key, descriptor);
      else undone.push(change);
    }
    for (const { holder, key } of undone) this.#write({ holder, key, descriptor: this.#usual(holder).get(key) });
    return undone;
  }

  /** Makes a change again, unless an earlier script of this page has given the variable a value. */
  redo(change: Change): void {
    const { holder, key } = change;
    if (this.#handlers.has(key) || this.#usual(holder).has(key) || Reflect.get(holder, key) === undefined) {
      this.#write(change);
    }
  }

  #usual(holder: object): Properties {
    return this.#baseline.properties.get(holder) ?? new Map();
  }

  #changes(): Change[] {
    const changes: Change[] = [];
    for (const [holder, usual] of this.#baseline.properties) {
      const present = this.#baseline.read(holder);
      for (const key of new Set([...usual.keys(), ...present.keys()])) {
        const change = { holder, key, descriptor: present.get(key) };
        if (!isSame(usual.get(key), change.descriptor) && !isListed(change)) changes.push(change);
      }
      for (const key of hasHandlers(holder) ? this.#handlers : []) {
        const value: unknown = Reflect.get(holder, key);
        if (value) changes.push({ holder, key, descriptor: { value } });
      }
    }
    return changes;
  }

  #write({ holder, key, descriptor }: Change): void {
    if (this.#handlers.has(key) && hasHandlers(holder)) Reflect.set(holder, key, descriptor?.value ?? null);
    else if (descriptor && Reflect.defineProperty(holder, key, descriptor)) return;
    // A `var` or a function can be neither deleted nor defined anew.
    else if (descriptor || !Reflect.deleteProperty(holder, key)) Reflect.set(holder, key, descriptor?.value);
  }
}

function hasHandlers(holder: object): boolean {
  return [window, document, document.documentElement, document.body].some((each) => each === holder);
}

/** The window lists its frames, and the document its named forms and images. */
function isListed({ holder, key, descriptor }: Change): boolean {
  const value: unknown = descriptor?.value;
  if (holder === document) return value instanceof Element || value instanceof HTMLCollection;
  return holder === window && typeof key === 'string' && /^\d+$/.test(key);
}

function isScripted({ value, get, set }: PropertyDescriptor): boolean {
  const isScript = (each: unknown): boolean =>
    typeof each === 'function' && !Function.prototype.toString.call(each).includes('[native code]');
  return [value, get, set].some(isScript);
}
