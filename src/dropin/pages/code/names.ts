import type { Source } from './source';

/** A top-level name that the browser has bound for the life of the document. */
interface Binding {
  /** The script that declared it. */
  key: string;
  isConstant: boolean;
}

/** Where enclosed code finds its `Link`. */
export const LINK = Symbol.for('spx.names');

const FIND_LINK = `const $spx=window[Symbol.for("${LINK.description}")]`;

/** Ends the name under which the block holds a function. Calls then go to the window's, which any script may replace. */
const LOCAL = '$spx';

/** What enclosed code calls. */
interface Link {
  /** The value that a name has on this page so far. `update` is told when it gets another. */
  borrow(name: string, update: (value: unknown) => void): unknown;
  declare(constants: Record<string, unknown>): void;
  expose(name: string, declared: object): void;
  /** Makes a variable that is not bound a property of the window. */
  reserve(name: string): void;
}

const borrowing = (name: string): string => `${name}=$spx.borrow("${name}",($value)=>{${name}=$value})`;

/**
 * A top-level `const`, `let` or `class` can be neither undone nor repeated. So a visit encloses such a script in a block,
 * and shares what it declares through the window. A constant that the browser has bound hides the window's property,
 * so each script that mentions one is enclosed too, with a copy of this page's value.
 */
export class Names {
  readonly bound = new Map<string, Binding>();
  readonly #builtIns: Set<unknown>;
  readonly #values = new Map<string, unknown>();
  #borrowers: [name: string, update: (value: unknown) => void][] = [];

  /** `builtIns` are the names that the window has before any script has run. */
  constructor(builtIns: Iterable<unknown>) {
    this.#builtIns = new Set(builtIns);
    const link: Link = {
      borrow: (name, update) => {
        this.#borrowers.push([name, update]);
        return this.valueOf(name);
      },
      declare: (constants) => Object.entries(constants).forEach(([name, value]) => this.#declare(name, value)),
      expose: (name, declared) => Reflect.set(window, name, Object.defineProperty(declared, 'name', { value: name })),
      reserve: (name) => define(window, name, undefined),
    };
    Reflect.set(window, LINK, link);
  }

  isBuiltIn(name: string): boolean {
    return this.#builtIns.has(name);
  }

  /** What the name means on this page. */
  valueOf(name: string): unknown {
    return this.#values.has(name) ? this.#values.get(name) : Reflect.get(window, name);
  }

  /** Notes the names of a script that the browser ran as it is. */
  bind(key: string, source: Source): void {
    for (const name of source.lexicalNames) {
      if (!this.bound.has(name)) this.bound.set(name, { key, isConstant: source.outline.constants.includes(name) });
    }
  }

  /** Whether the script's own declarations can be made again. */
  canEnclose(source: Source): boolean {
    return source.lexicalNames.every((name) => {
      const isConstant = source.outline.constants.includes(name);
      const binding = this.bound.get(name);
      return binding ? binding.isConstant === isConstant : isConstant || !this.isBuiltIn(name);
    });
  }

  /** Code that does what the script does, but binds nothing. Its lines keep their numbers. */
  enclose(source: Source, borrowed: string[]): string {
    if (!borrowed.length && !source.lexicalNames.length) return source.text;
    const { isStrict, variables, functions } = source.outline;
    const opening = [
      FIND_LINK,
      ...functions.map(({ text }) => `$spx.expose("${text}",${text}${LOCAL})`),
      ...borrowed.map((name) => `let ${borrowing(name)}`),
      ...variables.map((name) => (this.bound.has(name) ? `${name}=undefined` : `$spx.reserve("${name}")`)),
    ];
    return `${isStrict ? '"use strict";' : ''}{${opening.join(';')};${shareNames(source)}\n}`;
  }

  /** Code that takes an earlier page's values out of these bound variables. One whose script failed never got any. */
  clearing(variables: string[]): string {
    return `{${FIND_LINK};${variables.map((name) => `try{${borrowing(name)}}catch{}`).join('')}}`;
  }

  /** For a bound name that this page does not declare: after `window.total = 1`, `total` is 1. */
  followWindow(name: string): void {
    let held: unknown;
    const set = (value: unknown): void => {
      if (Object.is(value, held)) return;
      held = value;
      if (!this.#values.has(name)) this.#tell(name, value);
    };
    if (!this.isBuiltIn(name)) Reflect.defineProperty(window, name, { get: () => held, set, configurable: true });
  }

  /** Forgets the values of the page that is left. */
  reset(): void {
    this.#values.clear();
    this.#borrowers = [];
  }

  #declare(name: string, value: unknown): void {
    this.#values.set(name, value);
    this.#tell(name, value);
    // An `onclick` attribute looks for a name on the document before it comes to a bound or a built-in one.
    if (!this.bound.has(name) && !this.isBuiltIn(name)) define(window, name, value);
    else if (!(name in document)) define(document, name, value);
  }

  #tell(name: string, value: unknown): void {
    for (const [borrowed, update] of this.#borrowers) if (borrowed === name) update(value);
  }
}

/** The script's text, in which each top-level name is shared with the other scripts as soon as it has a value. */
function shareNames({ text, outline }: Source): string {
  const edits = [
    ...outline.constantStatements.map(({ names, end }) => ({ start: end, end, code: `;$spx.declare({${names}});` })),
    ...outline.functions.map(({ text, offset }) => ({ start: offset, end: offset + text.length, code: text + LOCAL })),
    // `let a = 1, { b } = c` becomes the assignments `;0, a = 1, { b } = c`.
    ...outline.letOffsets.map((start) => ({ start, end: start + 'let'.length, code: ';0,' })),
  ].sort((one, other) => one.start - other.start);
  const pieces = edits.map(({ start, code }, i) => text.slice(edits[i - 1]?.end, start) + code);
  return pieces.join('') + text.slice(edits.at(-1)?.end);
}

function define(holder: object, name: string, value: unknown): void {
  // The `var` of an earlier page can only be assigned to.
  const isDefined = Reflect.defineProperty(holder, name, { value, configurable: true, writable: true });
  if (!isDefined) Reflect.set(holder, name, value);
}
