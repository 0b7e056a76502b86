const MAX_LENGTH = 1_000_000;
const MAX_DEPTH = 64;

// A quoted string, a punctuation mark, or a bare word, which may hold spaces.
const TOKEN = /\s*(?:("[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*')|([{}[\],:])|([^\s{}[\],:'"][^{}[\],:]*)|$)/sy;
// A leading zero makes it a code, such as the postcode 0150.
const NUMBER = /^[+-]?(?!0\d)(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads JSON as people type it in attributes: single quotes, bare keys and words, trailing commas. */
export function parseLooseJson(text: string): unknown {
  if (text.length > MAX_LENGTH) throw new SyntaxError(`is longer than ${MAX_LENGTH} characters`);
  return new Reader(text).readAll();
}

/** The value of an attribute whose type nobody declared. What is not JSON is text. */
export function parseTyped(text: string): unknown {
  // An id past 2^53 would not survive as a number.
  if (Math.abs(Number(text)) > Number.MAX_SAFE_INTEGER) return text;
  if (!/^\s*[[{]/.test(text)) return parseWord(text);
  try {
    return parseLooseJson(text);
  } catch {
    return text;
  }
}

/** Reads one text, a token at a time. */
class Reader {
  readonly #text: string;
  readonly #tokens = new RegExp(TOKEN);
  #position = 0;
  /** One of these is the current token. At the end of the text, none is. */
  #token: { quoted?: string; mark?: string; word?: string } = {};

  constructor(text: string) {
    this.#text = text;
  }

  readAll(): unknown {
    this.#advance();
    const value = this.#readValue(0);
    const { quoted, mark, word } = this.#token;
    if (quoted || mark || word) throw this.#error();
    return value;
  }

  #readValue(depth: number): unknown {
    if (depth > MAX_DEPTH) throw new SyntaxError(`is nested deeper than ${MAX_DEPTH} levels`);
    if (this.#skip('[')) return this.#readItems(']', () => this.#readValue(depth + 1));
    // `fromEntries` defines own properties, so `__proto__` is plain data.
    if (this.#skip('{')) return Object.fromEntries(this.#readItems('}', () => this.#readEntry(depth + 1)));
    return this.#token.quoted ? this.#readText() : parseWord(this.#readText());
  }

  #readItems<T>(closer: string, readItem: () => T): T[] {
    const items: T[] = [];
    while (!this.#skip(closer)) {
      items.push(readItem());
      const hasComma = this.#skip(',');
      if (!hasComma && this.#token.mark !== closer) throw this.#error();
    }
    return items;
  }

  #readEntry(depth: number): [string, unknown] {
    const key = this.#readText();
    if (!this.#skip(':')) throw this.#error();
    return [key, this.#readValue(depth)];
  }

  #readText(): string {
    const { quoted, word } = this.#token;
    const text = quoted ? unquote(quoted) : word?.trim();
    if (text === undefined) throw this.#error();
    this.#advance();
    return text;
  }

  /** Moves past the current token where it is this mark, and says whether it was. */
  #skip(mark: string): boolean {
    if (this.#token.mark !== mark) return false;
    this.#advance();
    return true;
  }

  #advance(): void {
    this.#position = this.#tokens.lastIndex;
    const match = this.#tokens.exec(this.#text);
    if (!match) throw this.#error();
    const [, quoted, mark, word] = match;
    this.#token = { quoted, mark, word };
  }

  #error(): SyntaxError {
    return new SyntaxError(`is not JSON at character ${this.#position + 1}`);
  }
}

function parseWord(text: string): unknown {
  const word = text.trim().toLowerCase();
  if (word === 'true' || word === 'false' || word === 'null') return JSON.parse(word);
  return NUMBER.test(word) ? Number(word) : text;
}

/** An escape that JSON does not know, such as `\'`, stands for its character. */
function unquote(quoted: string): string {
  const unescape = (escape: string, known?: string): string => (known ? JSON.parse(`"${escape}"`) : escape.slice(1));
  return quoted.slice(1, -1).replace(/\\(?:(u[\da-fA-F]{4}|[bfnrt])|.)/gs, unescape);
}
