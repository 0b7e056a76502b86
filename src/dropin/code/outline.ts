import { tokenize, type Token } from './tokens';

/** A `const` or `class` declaration. */
interface Statement {
  names: string[];
  /** The offset just after its last token. */
  end: number;
}

/** What a script declares and does at its top level. */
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
  /** Whether it assigns to a `let` or `var` of its own, so that a page leaves state in it. */
  hasState: boolean;
  /** The words outside all functions, less those that it declares: what it uses as soon as it runs. */
  usedAtOnce: Set<string>;
}

const ENDS_VALUE = new Set([')', ']', '}', '++', '--']);
const JOINS_VALUES = new Set(['in', 'instanceof', 'new', 'typeof', 'void', 'await', 'extends', 'class', 'function']);
const CONTINUES_VALUE = new Set(['in', 'instanceof', 'extends']);
const BEFORE_BINDING = new Set(['{', '[', ',', ':', '...']);
const AFTER_BINDING = new Set(['}', ']', ',', '=']);
const STEPS = new Set(['++', '--']);
const ASSIGNMENT = /^([-+*/%&|^]|\*\*|&&|\|\||\?\?|<<|>>>?)?=$/;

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
  const mutable = [...variables, ...bindings('var')];
  const declared = new Set([...constants, ...textsOf([...functions, ...mutable])]);
  return {
    isStrict: tokens[0]?.text.slice(1, -1) === 'use strict',
    constants,
    constantStatements,
    variables: textsOf(variables),
    letOffsets: keywords('let').flatMap((i) => tokens[i]?.offset ?? []),
    functions,
    hasState: isAssigned(tokens, new Set(mutable)),
    usedAtOnce: new Set(textsOf(tokens.filter((each) => each.isWord && !each.inFunction && !declared.has(each.text)))),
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
  if (!token || !next || token.inFunction || tokens[index - 1]?.text === '.') return false;
  if (!next.isWord && !['{', '[', '*'].includes(next.text)) return false;
  if (token.text === 'var') return true;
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

/** The index just after the `const`, `let` or `var` declaration at this index, less its semicolon. */
function endOfDeclaration(tokens: Token[], keyword: number): number {
  const depth = tokens[keyword]?.depth ?? 0;
  for (let i = keyword + 2; ; i++) {
    const token = tokens[i];
    if (!token || token.depth < depth) return i;
    if (token.depth === depth && (token.text === ';' || followsMissingSemicolon(tokens, i))) return i;
  }
}

/** The names that the `const`, `let` or `var` at this index binds. */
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
    else if (token.text === '=' || token.text === 'in' || token.text === 'of') inValue = true;
    else if (token.isWord && !inValue) found.push(token);
  }
  return found;
}

function isAssigned(tokens: Token[], bindings: Set<Token>): boolean {
  const names = new Set(textsOf([...bindings]));
  return tokens.some((token, i) => {
    if (!names.has(token.text) || bindings.has(token)) return false;
    const [before, after] = [tokens[i - 1]?.text ?? '', tokens[i + 1]?.text ?? ''];
    return before !== '.' && (STEPS.has(before) || STEPS.has(after) || ASSIGNMENT.test(after));
  });
}
