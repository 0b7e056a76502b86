// Markdown takes a tag for text where an attribute's name has an "@". So while it is parsed, such a name has a stand-in.

interface Token {
  content: string;
  info: string;
  attrs: [name: string, value: unknown][] | null;
  children: Token[] | null;
}

type Rule = (state: { src: string; tokens: Token[] }) => void;

interface MarkdownIt {
  core: { ruler: Record<'before' | 'after', (existing: string, name: string, rule: Rule) => void> };
}

/** It has no character that Markdown gives a meaning to. */
const STAND_IN = /spx-event-([\da-f]+)-end/g;

export function isMarkdownIt(library: object): library is MarkdownIt {
  return !!(library as Partial<MarkdownIt>).core?.ruler;
}

/** Lets tags have `spx@click`. In code and in text it comes out as it was written. */
export function allowEvents({ core }: MarkdownIt, schema: string | null): void {
  const stem = schema?.replace(/-$/, '') ?? '';
  const event = new RegExp(String.raw`(?<=\s)${stem}@[\w:.+?-]*(?<!_)(?=[\s=>]|/>)`, 'gi');
  core.ruler.before('block', 'spx-hide-events', (state) => {
    state.src = state.src.replace(event, (name) => `spx-event-${Buffer.from(name).toString('hex')}-end`);
  });
  core.ruler.after('inline', 'spx-show-events', ({ tokens }) => tokens.forEach(restoreToken));
}

function restoreToken(token: Token): void {
  token.content = restore(token.content);
  token.info = restore(token.info);
  for (const attribute of token.attrs ?? []) {
    if (typeof attribute[1] === 'string') attribute[1] = restore(attribute[1]);
  }
  token.children?.forEach(restoreToken);
}

function restore(text: string): string {
  return text.replace(STAND_IN, (_, hex: string) => Buffer.from(hex, 'hex').toString());
}
