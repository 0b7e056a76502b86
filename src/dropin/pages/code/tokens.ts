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
}

const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);
const BLANKS = new Set(['WhiteSpace', 'LineTerminatorSequence']);

/** The tokens of a script, less its spaces and comments. */
export function tokenize(code: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  let offset = 0;
  let startsLine = true;
  for (const { type, value: text } of jsTokens(code)) {
    if (BLANKS.has(type) || type.endsWith('Comment')) {
      startsLine ||= text.includes('\n');
    } else {
      if (CLOSERS.has(text) || type === 'TemplateTail') depth--;
      const isWord = type === 'IdentifierName';
      const isPunctuation = type === 'Punctuator';
      tokens.push({ text, offset, isWord, isPunctuation, startsLine, depth });
      if (OPENERS.has(text) || type === 'TemplateHead') depth++;
      startsLine = false;
    }
    offset += text.length;
  }
  return tokens;
}
