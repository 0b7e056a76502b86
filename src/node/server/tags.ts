import { Parser, type DefaultTreeAdapterMap, type ParserError, type Token } from 'parse5';
import { isBarePiece } from '../../shared/html';

export type Element = DefaultTreeAdapterMap['element'];

/** A start or end tag, as it is written. */
export interface Tag {
  name: string;
  start: number;
  end: number;
}

/** A start tag, and where its element ends: for the author, who counts tags, and for the browser. */
export interface StartTag extends Tag {
  attributes: Token.Attribute[];
  /** Whether it ends in `/>`, whatever the browser makes of that. */
  hasSlash: boolean;
  /** Whether it is `<br/>` or `<circle/>`, and not `<div/>`. */
  isSelfClosed: boolean;
  /** The end tag that balances it, among the tags of its name. */
  match?: Tag;
  /** What the browser builds: nothing for a tag that it ignores, and several for a `<b>` that it opens again. */
  elements: Element[];
}

export interface Tags {
  /** In the order of the source. */
  startTags: StartTag[];
  /** For each name, where the last end tag is that closes nothing in the browser. */
  lastStray: Map<string, number>;
  errors: ParserError[];
}

/** Parses a page or a part of one as a browser does, and keeps what the author wrote beside the result. */
export function readTags(html: string): Tags {
  const errors: ParserError[] = [];
  // Without scripting, what a `<noscript>` holds is markup too.
  const options = {
    sourceCodeLocationInfo: true,
    scriptingEnabled: false,
    onParseError: (error: ParserError) => void errors.push(error),
  };
  const parser = (
    !isBarePiece(html) ? new TagParser(options) : TagParser.getFragmentParser(null, options)
  ) as TagParser;
  parser.tokenizer.write(html, true);

  const { startTags, endTags } = parser;
  for (const element of elementsIn(parser.document)) {
    const location = element.sourceCodeLocation;
    if (!location) continue;
    startTags.get(location.startOffset)?.elements.push(element);
    if (location.endTag) endTags.delete(location.endTag.startOffset);
  }
  const lastStray = new Map([...endTags.values()].map(({ name, start }) => [name, start]));
  return { startTags: [...startTags.values()], lastStray, errors };
}

/** Notes each tag by its offset, also one that builds or closes nothing. */
class TagParser extends Parser<DefaultTreeAdapterMap> {
  readonly startTags = new Map<number, StartTag>();
  readonly endTags = new Map<number, Tag>();
  readonly #open = new Map<string, StartTag[]>();

  override onStartTag(token: Token.TagToken): void {
    // The parser renames some tags, such as those of SVG.
    const written = tagOf(token);
    super.onStartTag(token);
    const { attrs: attributes, selfClosing: hasSlash, ackSelfClosing } = token;
    const tag = { ...written, attributes, hasSlash, isSelfClosed: hasSlash && ackSelfClosing, elements: [] };
    this.startTags.set(tag.start, tag);
    if (!this.#open.has(tag.name)) this.#open.set(tag.name, []);
    if (!tag.isSelfClosed) this.#open.get(tag.name)?.push(tag);
  }

  override onEndTag(token: Token.TagToken): void {
    const tag = tagOf(token);
    // The parser passes a tag in again after it has changed its mode.
    if (!this.endTags.has(tag.start)) {
      this.endTags.set(tag.start, tag);
      const opener = this.#open.get(tag.name)?.pop();
      if (opener) opener.match = tag;
    }
    super.onEndTag(token);
  }

  // parse5 ends an element at the current token, but only makes tags current.
  override onCharacter(token: Token.CharacterToken): void {
    this.currentToken = token;
    super.onCharacter(token);
  }

  override onEof(token: Token.EOFToken): void {
    this.currentToken = token;
    super.onEof(token);
  }
}

function tagOf({ tagName, location }: Token.TagToken): Tag {
  const { startOffset, endOffset } = location as Token.Location;
  return { name: tagName, start: startOffset, end: endOffset };
}

function elementsIn(root: DefaultTreeAdapterMap['parentNode']): Element[] {
  const nodes = [root];
  for (const parent of nodes) {
    for (const node of 'content' in parent ? parent.content.childNodes : parent.childNodes) {
      if ('tagName' in node) nodes.push(node);
    }
  }
  return nodes.slice(1) as Element[];
}
