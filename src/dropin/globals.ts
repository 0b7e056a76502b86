/** A property of a lasting object, where it differs from what the browser or a module had made it. */
export interface Change {
  holder: object;
  name: string;
  descriptor: PropertyDescriptor;
}

type Properties = Map<string, PropertyDescriptor>;

/** A name that a library makes up for its own data, such as `jQuery360012345678`. */
const GENERATED = /\d{6}/;

/** The objects that outlive a page, and that scripts add to or patch. */
function holders(): object[] {
  const prototypes = [EventTarget, History, XMLHttpRequest].map(({ prototype }) => prototype);
  return [window, document, document.documentElement, document.body, history, console, ...prototypes].filter(Boolean);
}

/** The names of the event handlers, such as `onload`. */
function handlerNames(): Set<string> {
  const names = [window, Document.prototype, HTMLElement.prototype].flatMap((holder) => Object.keys(holder));
  return new Set(names.filter((name) => name.startsWith('on')));
}

function isSame(one: PropertyDescriptor | undefined, other: PropertyDescriptor): boolean {
  return Object.is(one?.value, other.value) && one?.get === other.get;
}

function includes(changes: Change[], { holder, name, descriptor }: Change): boolean {
  return changes.some((each) => each.name === name && each.holder === holder && isSame(each.descriptor, descriptor));
}

/** Takes back the global variables, event handlers and patches of a page, so that the next one starts without them. */
export class Globals {
  readonly #handlers = handlerNames();
  /** The window's interfaces. The browser builds each when it is first read, so we leave them unread. */
  readonly #interfaces: Set<string>;
  readonly #baseline = new WeakMap<object, Properties>();
  /** The changes that are known to be the work of the page's scripts. */
  #claimed: Change[] = [];

  constructor() {
    const listed = new Set(Object.keys(window));
    this.#interfaces = new Set(Object.getOwnPropertyNames(window).filter((name) => !listed.has(name)));
    for (const holder of holders()) this.#baseline.set(holder, this.#read(holder));
  }

  /** Counts all changes so far as the page's. */
  claim(): void {
    this.#claimed = this.#changes();
  }

  /** Lets the changes since the last `claim` stay for good. */
  accept(): void {
    for (const change of this.#changes()) if (!includes(this.#claimed, change)) this.#accept(change);
  }

  /**
   * Undoes the page's changes, and returns them. A variable that came after the page had loaded and that its
   * scripts do not mention was set from outside, by the console or an extension, and stays.
   */
  reset(isMentioned: (name: string) => boolean): Change[] {
    const claimed = new Set(this.#claimed.map(({ name }) => name));
    const isOutside = ({ holder, name }: Change): boolean =>
      holder === window &&
      !claimed.has(name) &&
      !this.#handlers.has(name) &&
      !GENERATED.test(name) &&
      !isMentioned(name);
    const undone: Change[] = [];
    for (const change of this.#changes()) {
      if (isOutside(change)) this.#accept(change);
      else undone.push(change);
    }
    for (const { holder, name } of undone) this.#write({ holder, name, descriptor: this.#usual(holder).get(name) });
    this.#claimed = [];
    return undone;
  }

  /** Makes a change again, unless an earlier script of this page has given the variable a value. */
  redo(change: Change): void {
    const { holder, name } = change;
    const isOpen = this.#handlers.has(name) || this.#usual(holder).has(name) || Reflect.get(holder, name) === undefined;
    if (isOpen) this.#write(change);
  }

  #usual(holder: object): Properties {
    const properties = this.#baseline.get(holder) ?? new Map();
    this.#baseline.set(holder, properties);
    return properties;
  }

  #accept({ holder, name, descriptor }: Change): void {
    this.#usual(holder).set(name, descriptor);
  }

  #changes(): Change[] {
    return holders().flatMap((holder) =>
      [...this.#read(holder)]
        .filter(([name, descriptor]) => !isSame(this.#usual(holder).get(name), descriptor))
        .map(([name, descriptor]) => ({ holder, name, descriptor })),
    );
  }

  #read(holder: object): Properties {
    const properties: Properties = new Map();
    for (const name of Object.getOwnPropertyNames(holder)) {
      const isSkipped = this.#handlers.has(name) || (holder === window && this.#interfaces.has(name));
      const descriptor = isSkipped ? undefined : Object.getOwnPropertyDescriptor(holder, name);
      // The window lists its frames, and the document its named forms and images.
      const isListed = holder === window ? /^\d+$/.test(name) : holder === document && isNamedItem(descriptor?.value);
      if (descriptor && !isListed) properties.set(name, descriptor);
    }
    for (const name of holder === window || holder instanceof Node ? this.#handlers : []) {
      const value: unknown = Reflect.get(holder, name);
      if (value) properties.set(name, { value });
    }
    return properties;
  }

  #write({ holder, name, descriptor }: Omit<Change, 'descriptor'> & { descriptor?: PropertyDescriptor }): void {
    if (this.#handlers.has(name)) Reflect.set(holder, name, descriptor?.value ?? null);
    else if (descriptor) Reflect.defineProperty(holder, name, descriptor);
    // A `var` or a function cannot be deleted.
    else if (!Reflect.deleteProperty(holder, name)) Reflect.set(holder, name, undefined);
  }
}

function isNamedItem(value: unknown): boolean {
  return value instanceof Element || value instanceof HTMLCollection;
}
