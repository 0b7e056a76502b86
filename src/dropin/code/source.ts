import { outline, type Outline } from './outline';

/** Matches each script that has a `const`, `let` or `class` declaration, and few others. */
const MAY_DECLARE = /\b(?:(?:const|let)\s*[[{/]|(?:const|let|class)\s+[^\s"'=,;{]+\s*(?:[=,;{\n/]|extends\b|$))/;
const DYNAMIC_IMPORT = /\bimport\s*\(/;
const MODULE_TAG = /\btype\W{1,8}module\b/;

const literal = (name: string): string => name.replace(/[^\w]/g, '\\$&');

/** The text of a script, and what can be told from it. Each answer is worked out once, when it is first asked for. */
export class Source {
  readonly text: string;
  /** Whether the server may send another text each time. */
  readonly isVolatile: boolean;
  readonly hasDynamicImport: boolean;
  /** Whether it seems to load a module, with `import()` or by adding a tag. */
  readonly loadsModules: boolean;
  readonly #mayDeclare: boolean;
  readonly #mentioned = new Map<string, boolean>();
  #outline?: Outline;

  constructor(text: string, isVolatile = false) {
    this.text = text;
    this.isVolatile = isVolatile;
    this.hasDynamicImport = DYNAMIC_IMPORT.test(text);
    this.loadsModules = this.hasDynamicImport || MODULE_TAG.test(text);
    this.#mayDeclare = MAY_DECLARE.test(text);
  }

  get outline(): Outline {
    this.#outline ??= outline(this.text);
    return this.#outline;
  }

  /** The top-level names that a document lets a script declare only once. */
  get lexicalNames(): string[] {
    return this.#mayDeclare ? [...this.outline.constants, ...this.outline.variables] : [];
  }

  /** Whether the name stands in the text by itself, and not as a property. */
  mentions(name: string): boolean {
    const word = literal(name);
    const isMentioned =
      this.#mentioned.get(name) ?? new RegExp(`${word}(?<!(?:[\\w$]|[^.]\\.)${word})(?![\\w$])`).test(this.text);
    this.#mentioned.set(name, isMentioned);
    return isMentioned;
  }

  /** Whether the script asks if the name exists. */
  probes(name: string): boolean {
    return new RegExp(`typeof[\\s(]+${literal(name)}(?![\\w$])`).test(this.text);
  }

  /** Whether the script seems to give a global of this name its value. */
  defines(name: string): boolean {
    const word = literal(name);
    return new RegExp(`(?:function[\\s*]+|var\\s+)${word}(?![\\w$])|(?<![\\w$])${word}\\s*[|?]*=(?!=)`).test(this.text);
  }
}
