import { tokenize, type Token } from './tokens';

/** A `const` or `class` declaration. */
interface Statement {
  names: string[];
  /** The offset just after its last token. */
  end: number;
}

/** What a script declares at its top level, and what it uses. */
export interface Outline {
  isStrict: boolean;
  /** The names of each `const` and `class`. */
  constants: string[];
  constantStatements: Statement[];
  /** The names of each `let`. */
  variables: string[];
  /** Where each `let` keyword stands. */
  letOffsets: number[];
  /** The name of each function, where it is declared. */
  functions: Token[];
  /** The words that may name a variable: all but properties, strings and comments. */
  words: Set<string>;
  /** Whether it calls `import()`. */
  hasImport: boolean;
}

const ENDS_VALUE = new Set([')', ']', '}', '++', '--']);
const JOINS_VALUES = new Set(['in', 'instanceof', 'new', 'typeof', 'void', 'await', 'extends', 'class', 'function']);
const CONTINUES_VALUE = new Set(['in', 'instanceof', 'extends']);
const BEFORE_BINDING = new Set(['{', '[', ',', ':', '...']);
const AFTER_BINDING = new Set(['}', ']', ',', '=']);

export function outline(code: string): Outline {
  const tokens = tokenize(code);
  const keywords = (keyword: string): number[] =>
    tokens.flatMap((token, i) => (token.text === keyword && isDeclaration(tokens, i) ? i : []));
  const bindings = (keyword: string): Token[] => keywords(keyword).flatMap((i) => bindingsAfter(tokens, i));

  const constantStatements = [
    ...keywords('const').map((i) => toStatement(bindingsAfter(tokens, i), tokens[endOfDeclaration(tokens, i) - 1])),
    ...keywords('class').map((i) => toStatement(nameAfter(tokens, i), closingBraceAfter(tokens, i))),
  ];
  const constants = constantStatements.flatMap(({ names }) => names);
  const functions = keywords('function').flatMap((i) => nameAfter(tokens, i));
  const variables = bindings('let');
  return {
    isStrict: tokens[0]?.text.slice(1, -1) === 'use strict',
    constants,
    constantStatements,
    variables: textsOf(variables),
    letOffsets: keywords('let').flatMap((i) => tokens[i]?.offset ?? []),
    functions,
    words: new Set(textsOf(tokens.filter((_, i) => isFreeWord(tokens, i)))),
    hasImport: tokens.some((token, i) => token.text === 'import' && isFreeWord(tokens, i) && isCall(tokens, i)),
  };
}

function textsOf(tokens: Token[]): string[] {
  return tokens.map((token) => token.text);
}

function toStatement(names: Token[], last: Token | undefined): Statement {
  return { names: textsOf(names), end: last ? last.offset + last.text.length : Infinity };
}

/** The name of the class or function at this index. A generator has a `*` before it. */
function nameAfter(tokens: Token[], keyword: number): Token[] {
  const name = tokens.slice(keyword + 1, keyword + 3).find((token) => token.isWord);
  return name ? [name] : [];
}

function closingBraceAfter(tokens: Token[], start: number): Token | undefined {
  let i = start;
  while (i < tokens.length && (tokens[i]?.text !== '}' || tokens[i]?.depth)) i++;
  return tokens[i];
}

/** Whether the keyword at this index declares a name for the whole script. */
function isDeclaration(tokens: Token[], index: number): boolean {
  const [token, next] = tokens.slice(index, index + 2);
  if (!token || !next || tokens[index - 1]?.text === '.') return false;
  if (!next.isWord && !['{', '[', '*'].includes(next.text)) return false;
  const start = tokens[index - 1]?.text === 'async' ? index - 1 : index;
  return token.depth === 0 && startsStatement(tokens, start);
}

function startsStatement(tokens: Token[], index: number): boolean {
  const before = tokens[index - 1];
  return !before || before.text === ';' || before.text === '}' || followsMissingSemicolon(tokens, index);
}

function followsMissingSemicolon(tokens: Token[], index: number): boolean {
  const [before, token] = [tokens[index - 1], tokens[index]];
  if (!before || !token?.startsLine || !token.isWord || CONTINUES_VALUE.has(token.text)) return false;
  return before.isPunctuation ? ENDS_VALUE.has(before.text) : !JOINS_VALUES.has(before.text);
}

/** The index just after the `const` or `let` declaration at this index, less its semicolon. */
function endOfDeclaration(tokens: Token[], keyword: number): number {
  const depth = tokens[keyword]?.depth ?? 0;
  for (let i = keyword + 2; ; i++) {
    const token = tokens[i];
    if (!token || token.depth < depth) return i;
    if (token.depth === depth && (token.text === ';' || followsMissingSemicolon(tokens, i))) return i;
  }
}

/** The names that the `const` or `let` at this index binds. */
function bindingsAfter(tokens: Token[], keyword: number): Token[] {
  const depth = tokens[keyword]?.depth ?? 0;
  const found: Token[] = [];
  const end = endOfDeclaration(tokens, keyword);
  let inValue = false;
  for (let i = keyword + 1; i < end; i++) {
    const token = tokens[i] as Token;
    if (token.depth > depth) {
      const isBound = BEFORE_BINDING.has(tokens[i - 1]?.text ?? '') && AFTER_BINDING.has(tokens[i + 1]?.text ?? '');
      if (!inValue && token.isWord && isBound) found.push(token);
    } else if (token.text === ',') inValue = false;
    else if (token.text === '=') inValue = true;
    else if (token.isWord && !inValue) found.push(token);
  }
  return found;
}

function isFreeWord(tokens: Token[], index: number): boolean {
  return !!tokens[index]?.isWord && !['.', '?.'].includes(tokens[index - 1]?.text ?? '');
}

/** `import(file)` is a call, and `import(file) {` a method. */
function isCall(tokens: Token[], index: number): boolean {
  const opener = tokens[index + 1];
  if (opener?.text !== '(') return false;
  const closer = tokens.findIndex((token, i) => i > index + 1 && token.depth === opener.depth);
  return tokens[closer + 1]?.text !== '{';
}
