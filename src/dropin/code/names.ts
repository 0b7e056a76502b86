import type { Source } from './source';

/** A top-level name that the browser has bound for the life of the document. */
interface Binding {
  /** The script that declared it. */
  key: string;
  isConstant: boolean;
}

/** Where enclosed code finds its `Link`. */
export const LINK = 'spx.names';

/** Ends the name under which the block holds a function. Calls then go to the window's, which any script may replace. */
const LOCAL = '$spx';

/** What enclosed code calls. */
interface Link {
  /** The value that a bound name has on this page so far. `update` is told when a later script declares it. */
  borrow(name: string, update: (value: unknown) => void): unknown;
  declare(constants: Record<string, unknown>): void;
  expose(name: string, declared: object): void;
  /** Makes a variable that is not bound a property of the window. */
  reserve(name: string): void;
}

/**
 * A top-level `const`, `let` or `class` can be neither undone nor repeated. So a visit encloses such a script in a block,
 * and shares what it declares through the window. A constant that the browser has bound hides the window's property,
 * so each script that mentions one is enclosed too, with a copy of this page's value.
 */
export class Names {
  readonly bound = new Map<string, Binding>();
  readonly #builtIns = new Set(Object.getOwnPropertyNames(window));
  readonly #values = new Map<string, unknown>();
  #borrowers: [name: string, update: (value: unknown) => void][] = [];

  constructor() {
    const link: Link = {
      borrow: (name, update) => {
        this.#borrowers.push([name, update]);
        return this.#values.has(name) ? this.#values.get(name) : Reflect.get(window, name);
      },
      declare: (constants) => Object.entries(constants).forEach(([name, value]) => this.#declare(name, value)),
      expose: (name, declared) => Reflect.set(window, name, Object.defineProperty(declared, 'name', { value: name })),
      reserve: (name) => define(window, name, undefined),
    };
    Object.defineProperty(window, Symbol.for(LINK), { value: link });
  }

  isBuiltIn(name: string): boolean {
    return this.#builtIns.has(name);
  }

  /** Notes the names of a script that the browser ran as it is. */
  bind(key: string, source: Source): void {
    for (const name of source.lexicalNames) {
      if (!this.bound.has(name)) this.bound.set(name, { key, isConstant: source.outline.constants.includes(name) });
    }
  }

  /** The bound constants that the script would read from an earlier page. Those of `current` scripts are right. */
  outdatedIn(source: Source, current: Set<string>): string[] {
    const own = source.lexicalNames;
    return [...this.bound]
      .filter(([name, { key, isConstant }]) => isConstant && !current.has(key) && !own.includes(name))
      .map(([name]) => name)
      .filter((name) => source.mentions(name));
  }

  /** Whether the script's own declarations can be made again. */
  canEnclose(source: Source): boolean {
    // A relative `import()` would resolve against the page.
    if (source.hasDynamicImport) return false;
    return source.lexicalNames.every((name) => {
      const isConstant = source.outline.constants.includes(name);
      const binding = this.bound.get(name);
      return binding ? binding.isConstant === isConstant : isConstant || !this.#builtIns.has(name);
    });
  }

  /** Code that does what the script does, but binds nothing. Its lines keep their numbers. */
  enclose(source: Source, current: Set<string>): string {
    const borrowed = this.outdatedIn(source, current);
    if (!borrowed.length && !source.lexicalNames.length) return source.text;
    const { isStrict, variables, functions } = source.outline;
    const opening = [
      `const $spx=window[Symbol.for("${LINK}")]`,
      ...functions.map(({ text }) => `$spx.expose("${text}",${text}${LOCAL})`),
      ...borrowed.map((name) => `let ${name}=$spx.borrow("${name}",($value)=>{${name}=$value})`),
      ...variables.map((name) => (this.bound.has(name) ? `${name}=undefined` : `$spx.reserve("${name}")`)),
    ];
    return `${isStrict ? '"use strict";' : ''}{${opening.join(';')};${shareNames(source)}\n}`;
  }

  /** Forgets the values of the page that is left. */
  reset(): void {
    this.#values.clear();
    this.#borrowers = [];
  }

  #declare(name: string, value: unknown): void {
    this.#values.set(name, value);
    for (const [borrowed, update] of this.#borrowers) if (borrowed === name) update(value);
    // An `onclick` attribute looks for a name on the document before it comes to the bound one.
    const holder = this.bound.has(name) ? document : window;
    const isTaken = holder === window ? this.#builtIns.has(name) : name in document;
    if (!isTaken) define(holder, name, value);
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
