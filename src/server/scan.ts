import { InsertionMode, Parser, Token, defaultTreeAdapter, html, type DefaultTreeAdapterMap } from 'parse5';
import { Unsure, type Matcher, type Progress, type Tag } from './selectors';
import { TagTokenizer } from './tokenizer';

export type Range = [start: number, end: number];

/** Which elements stay although no selector asks for them. */
export interface Marks {
  keepsAll(tag: Tag): boolean;
  /** The element stays, as an ancestor does, but what is in it may go. */
  keepsTags(tag: Tag): boolean;
}

/** What the parser's next move depends on, just after a tag. */
interface Checkpoint {
  offset: number;
  mode: InsertionMode;
  form: unknown;
  /** How many elements had been kept by then. */
  keptCount: number;
}

/** An element knows its parent but not its children, so finished subtrees take no memory. */
interface Element extends Tag, Progress {
  namespaceURI: string;
  parentNode: Element | null;
  /** Whether it goes out with all that is in it. */
  kept: boolean;
  /** Whether it is a `<template>`'s content, where no selector reaches. */
  inert: boolean;
  content?: Element;
  checkpoint?: Checkpoint;
  /** The end of its start tag. */
  opened?: number;
}

/** Elements that speak for the whole page wherever they stand. */
const METADATA = new Set(['head', 'title', 'base', 'meta']);
/** Browsers disagree on anything else in a `<select>`. */
const IN_SELECT = new Set(['select', 'option', 'optgroup', 'hr']);
/** Browsers stop nesting at about this depth, and the parser slows down. */
const MAX_DEPTH = 500;

/**
 * Parses a page as a browser does, and finds the stretches of source that can go. A stretch can go when it holds
 * nothing to keep and leaves the parser in the state it found it in: all that follows then parses as before.
 */
export class Scan {
  /** In order, and not overlapping. */
  readonly spare: Range[] = [];
  /** The steps of the matcher that some element matched. */
  found = 0;
  /** The content of the title and of the first match, where their own end tags close them. */
  title?: Range;
  firstMatch?: Range;

  readonly #source: string;
  readonly #matcher: Matcher;
  readonly #goals: number;
  readonly #marks: Marks;
  readonly #parser: Parser<DefaultTreeAdapterMap>;
  #elementCount = 0;
  #keptCount = 0;
  #titleElement?: Element;
  #firstElement?: Element;
  #lastPopped?: Element;

  constructor(source: string, matcher: Matcher, marks: Marks) {
    this.#source = source;
    this.#matcher = matcher;
    this.#goals = matcher.goals.reduce((all, goal) => all | goal, 0);
    this.#marks = marks;
    this.#parser = new Parser({ treeAdapter: this.#treeAdapter() });
    this.#parser.tokenizer = new TagTokenizer(this.#parser, (tag, end) => this.#afterTag(tag, end));
    this.#parser.tokenizer.write(source, true);
  }

  get #current(): Element {
    return this.#parser.openElements.current as unknown as Element;
  }

  #treeAdapter(): typeof defaultTreeAdapter {
    const ignore = (): void => {};
    const attach = (parent: Element, child?: Element): void => child && this.#attach(parent, child);
    const refuse = (): never => {
      throw new Unsure('markup that changes elements after they were matched');
    };
    return {
      ...defaultTreeAdapter,
      createDocument: () => createElement('#document'),
      createDocumentFragment: () => ({ ...createElement('#content'), inert: true }),
      createElement,
      getTagName: (element: Element) => element.name,
      getAttrList: (element: Element) => element.attributes,
      appendChild: attach,
      insertBefore: attach,
      onItemPop: (element: Element) => (this.#lastPopped = element),
      detachNode: refuse,
      adoptAttributes: (_: Element, attributes: unknown[]) => attributes.length && refuse(),
      createCommentNode: ignore,
      setDocumentType: ignore,
      insertText: ignore,
      insertTextBefore: ignore,
    } as unknown as typeof defaultTreeAdapter;
  }

  #attach(parent: Element, element: Element): void {
    // Unclosed tags that are reopened in each paragraph could otherwise make the work grow with the square.
    if (++this.#elementCount > this.#source.length) throw new Unsure('more elements than bytes');
    element.parentNode = parent;
    element.inert = parent.inert;
    // The parser moves what is misplaced in a table out of it, so the open element is not always the parent.
    element.kept = parent.kept || this.#current.kept;
    if (element.inert) return;

    element.own = this.#matcher.match(element, parent);
    element.inherited = parent.inherited | element.own;
    this.found |= element.own;
    const isMatch = (element.own & this.#goals) !== 0;
    if (isMatch) this.#firstElement ??= element;
    if (element.name === 'title' && element.namespaceURI === html.NS.HTML) this.#titleElement ??= element;
    element.kept ||= isMatch || isMetadata(element) || this.#marks.keepsAll(element);
    if (element.kept || this.#marks.keepsTags(element)) this.#keptCount++;
  }

  #afterTag(tag: Token.TagToken, end: number): void {
    const { insertionMode: mode, openElements, activeFormattingElements } = this.#parser;
    const current = this.#current;
    const inSelect = mode === InsertionMode.IN_SELECT || mode === InsertionMode.IN_SELECT_IN_TABLE;
    if (inSelect && !IN_SELECT.has(tag.tagName)) throw new Unsure('rich content in a select');
    if (tag.tagID === html.TAG_ID.FRAMESET) throw new Unsure('a frameset');
    if (openElements.stackTop > MAX_DEPTH) throw new Unsure('nested too deeply');

    if (tag.type === Token.TokenType.END_TAG) this.#noteContent(tag, end);
    else if (current.attributes === tag.attrs) current.opened ??= end;
    this.#lastPopped = undefined;

    // An unclosed <b> or <a> is reopened in what follows, and a newline after <pre> is dropped.
    const hasPendingEffects = activeFormattingElements.newest !== null || this.#parser.skipNextNewLine;
    const inBody = openElements.stackTop > 0 && openElements.tmplCount === 0;
    if (inBody && !current.kept && !hasPendingEffects) this.#checkpoint(current, end);
  }

  #checkpoint(element: Element, offset: number): void {
    const { insertionMode: mode, formElement: form } = this.#parser;
    const last = element.checkpoint;
    if (last?.mode === mode && last.form === form && last.keptCount === this.#keptCount) {
      while (this.spare.length && this.spare.at(-1)![0] >= last.offset) this.spare.pop();
      this.spare.push([last.offset, offset]);
    } else {
      element.checkpoint = { offset, mode, form, keptCount: this.#keptCount };
    }
  }

  #noteContent(tag: Token.TagToken, end: number): void {
    const closed = this.#lastPopped;
    if (closed !== this.#titleElement && closed !== this.#firstElement) return;
    if (closed?.opened === undefined || closed.name !== tag.tagName || tag.attrs.length) return;
    const content: Range = [closed.opened, this.#source.lastIndexOf('</', end - 1)];
    if (closed === this.#titleElement) this.title = content;
    if (closed === this.#firstElement) this.firstMatch = content;
  }
}

function createElement(name: string, namespaceURI = '', attributes: Tag['attributes'] = []): Element {
  return { name, namespaceURI, attributes, parentNode: null, own: 0, inherited: 0, kept: false, inert: false };
}

function isMetadata(element: Element): boolean {
  return METADATA.has(element.name) && element.namespaceURI === html.NS.HTML;
}
