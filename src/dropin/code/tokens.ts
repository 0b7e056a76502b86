import jsTokens from 'js-tokens';

/** A word, literal or punctuation mark of a script. */
export interface Token {
  text: string;
  offset: number;
  isWord: boolean;
  isPunctuation: boolean;
  startsLine: boolean;
  /** How many brackets are open around it. A bracket itself counts as outside. */
  depth: number;
  inFunction: boolean;
}

interface Bracket {
  /** The token before it: `if` for the bracket of a condition. */
  leader: string;
  inFunction: boolean;
}

const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);
const STATEMENTS = new Set(['if', 'for', 'await', 'while', 'switch', 'catch', 'with']);
const BLANKS = new Set(['WhiteSpace', 'LineTerminatorSequence']);

/** The tokens of a script, less its spaces and comments. */
export function tokenize(code: string): Token[] {
  const tokens: Token[] = [];
  const open: Bracket[] = [];
  let closed: Bracket | undefined;
  let offset = 0;
  let startsLine = true;
  for (const { type, value: text } of jsTokens(code)) {
    if (BLANKS.has(type) || type.endsWith('Comment')) {
      startsLine ||= text.includes('\n');
    } else {
      const leader = tokens.at(-1)?.text ?? '';
      if (CLOSERS.has(text) || type === 'TemplateTail') closed = open.pop();
      const inFunction = open.at(-1)?.inFunction ?? false;
      const isWord = type === 'IdentifierName';
      const isPunctuation = type === 'Punctuator';
      tokens.push({ text, offset, isWord, isPunctuation, startsLine, depth: open.length, inFunction });
      if (OPENERS.has(text) || type === 'TemplateHead') {
        const followsParameters = leader === '=>' || (leader === ')' && !STATEMENTS.has(closed?.leader ?? ''));
        open.push({ leader, inFunction: inFunction || (text === '{' && followsParameters) });
      }
      startsLine = false;
    }
    offset += text.length;
  }
  return tokens;
}
