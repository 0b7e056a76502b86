import { outline, type Outline } from './outline';

/** Matches each script that has a `const`, `let` or `class` declaration, and few others. */
const MAY_DECLARE = /\b(?:(?:const|let)\s*[[{/]|(?:const|let|class)\s+[^\s"'=,;{]+\s*(?:[=,;{\n/]|extends\b|$))/;
const DYNAMIC_IMPORT = /\bimport\s*\(/;
const TIMER_WITH_TEXT = /\bset(?:Timeout|Interval)\(\s*["'`]/;
const EVAL = /\beval\b/;

const literal = (name: string): string => name.replace(/[^\w]/g, '\\$&');

/** The text of a script, and what can be told from it. Each answer is worked out once, when it is first asked for. */
export class Source {
  readonly text: string;
  readonly #mayDeclare: boolean;
  readonly #mayImport: boolean;
  readonly #mentioned = new Map<string, boolean>();
  #outline?: Outline;

  constructor(text: string) {
    this.text = text;
    this.#mayDeclare = MAY_DECLARE.test(text);
    this.#mayImport = DYNAMIC_IMPORT.test(text);
  }

  /** Whether it calls `import()`. */
  get hasImport(): boolean {
    return this.#mayImport && this.outline.hasImport;
  }

  /** Whether it runs text as code, in a way that no patch can see. */
  get evaluates(): boolean {
    const { text } = this;
    return TIMER_WITH_TEXT.test(text) || (EVAL.test(text) && (/\.eval\b/.test(text) || this.reads('eval')));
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

  /** Whether its code may read a variable of this name that another script has declared. */
  reads(name: string): boolean {
    return this.mentions(name) && this.outline.words.has(name) && !this.lexicalNames.includes(name);
  }

  /** Whether the name seems to stand in one of its strings. */
  quotes(name: string): boolean {
    return (
      this.mentions(name) &&
      new RegExp(`["'\`](?:[^"'\`\\n]{0,200}[^\\w$."'\`\\n])?${literal(name)}(?![\\w$])`).test(this.text)
    );
  }

  /** Whether the script seems to give a global of this name its value. */
  defines(name: string): boolean {
    const word = literal(name);
    return new RegExp(`(?:function[\\s*]+|var\\s+)${word}(?![\\w$])|(?<![\\w$])${word}\\s*[|?]*=(?!=)`).test(this.text);
  }
}
