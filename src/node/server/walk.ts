import { defaultTreeAdapter, html, parse } from 'parse5';
import { MisreadRun, type InlineRun } from './inline-runs';
import { offsetInComment, offsetOfText, offsetsIn, withoutProbes, withProbes, type Probed } from './probes';
import type { Progress, Tag } from './selectors';
import { Unsure } from './unsure';

/** A point just after a tag, from which a stretch of the page may go. */
interface Checkpoint {
  offset: number;
  form: object | undefined;
  /** How many things had been kept by then. */
  keptCount: number;
}

/** An element knows its parent but not its children, so finished subtrees take no memory. */
export interface Element extends Tag, Progress {
  namespaceURI: string;
  parentNode: Element | null;
  /** Whether it goes out with all that is in it. */
  kept: boolean;
  /** Whether it is a `<template>`'s content, where no selector reaches. */
  inert: boolean;
  /** The end of its start tag. */
  contentStart: number | undefined;
  /** The last one directly within it. */
  checkpoint: Checkpoint | undefined;
}

/** What the parser did with one tag. An element of raw text, such as a script, is one step as a whole. */
export interface Step {
  /** In lower case. */
  name: string;
  isEndTag: boolean;
  /** The offset after the step. */
  end: number;
  /** The elements that it closed, innermost first. */
  closed: Element[];
  /** The innermost element that is open after it. */
  current: Element;
  /** How many elements are open after it. */
  depth: number;
  /** Whether `</body>` has come, and nothing yet has taken the parser back into the body. */
  isAfterBody: boolean;
}

export interface Visitor {
  /** The parser moves what is misplaced in a table out of it, so `current` is not always the parent. */
  element(element: Element, parent: Element, current: Element): void;
  /** Processing instructions come as comments that start with `?`. */
  comment(data: string, parent: Element): void;
  /** An element was closed while one inside it stays open. */
  misnested(): void;
  step(step: Step): void;
  /** A run that the parser did not get follows this step. */
  run(run: InlineRun, step: Step): void;
}

/** Browsers stop nesting at about this depth, and the parser slows down. */
const MAX_DEPTH = 500;

export function isHtml(element: Element, name = element.name): boolean {
  return element.name === name && element.namespaceURI === html.NS.HTML;
}

/** Parses a page as a browser does, and tells a visitor what happens in place of building a tree. */
export class Walk {
  readonly #source: string;
  readonly #visitor: Visitor;
  /** Each of its runs is struck off as the parser passes it. */
  readonly #probed: Probed;
  readonly #document = createElement('#document');
  /** The start of a tag, or else of a comment or doctype, or a `>` in text. */
  readonly #nextMarkup = /<\/?[a-z][^\t\n\f\r />]*|<[!?/]|>/gi;
  #current = this.#document;
  #depth = 0;
  #elementCount = 0;
  /** Where the step under way began, and what it has closed so far. */
  #offset = 0;
  #closed: Element[] = [];

  /** `clues` finds what makes an inline run matter to the visitor, which hears nothing of the elements in others. */
  constructor(source: string, visitor: Visitor, clues?: RegExp) {
    this.#probed = withProbes(source, clues);
    this.#source = source;
    this.#visitor = visitor;
  }

  run(): void {
    const ignore = (): void => {};
    const insert = (parent: Element, child: Element | string): void => this.#insert(parent, child);
    const treeAdapter = {
      ...defaultTreeAdapter,
      createDocument: () => this.#document,
      createDocumentFragment: () => ({ ...createElement('#content'), inert: true }),
      createElement,
      createCommentNode: (data: string) => data,
      getTagName: (element: Element) => element.name,
      getAttrList: (element: Element) => element.attributes,
      appendChild: insert,
      insertBefore: insert,
      insertText: (parent: Element, text: string) => {
        parent.contentStart ??= offsetOfText(text);
        this.#passRunsIn(text);
      },
      insertTextBefore: ignore,
      setDocumentType: ignore,
      onItemPush: (element: Element) => this.#open(element),
      onItemPop: (element: Element, current: Element) => this.#close(element, current),
      detachNode: () => {
        throw new Unsure('markup that moves elements after they were matched');
      },
      adoptAttributes: (_: Element, attributes: unknown[]) => {
        if (attributes.length) throw new Unsure('markup that changes an element after it was matched');
      },
    };
    parse(this.#probed.text, { treeAdapter: treeAdapter as unknown as typeof defaultTreeAdapter });
    // Any that is left stood within a tag, where its quotes count.
    if (this.#probed.runs.size) throw new MisreadRun();
  }

  /** In a comment or a script, a run has no effect at all. */
  #passRunsIn(text: string): void {
    for (const offset of offsetsIn(text)) this.#probed.runs.delete(offset);
  }

  #insert(parent: Element, child: Element | string): void {
    if (typeof child === 'string') {
      this.#onComment(child, parent);
      return;
    }
    // Unclosed tags that are reopened in each paragraph could otherwise make the work grow with the square.
    this.#elementCount++;
    if (this.#elementCount > this.#source.length) throw new Unsure('more elements than bytes');
    child.parentNode = parent;
    child.inert = parent.inert;
    this.#visitor.element(child, parent, this.#current);
  }

  #onComment(data: string, parent: Element): void {
    const offset = offsetInComment(data);
    if (offset === undefined) {
      this.#passRunsIn(data);
      this.#visitor.comment(data, parent);
    } else {
      this.#endStep(offset, parent);
    }
  }

  #open(element: Element): void {
    this.#current = element;
    this.#depth++;
    if (this.#depth > MAX_DEPTH) throw new Unsure('nested too deeply');
  }

  #close(element: Element, current: Element): void {
    if (element !== this.#current) this.#visitor.misnested();
    this.#current = current;
    this.#depth--;
    this.#closed.push(element);
  }

  #endStep(end: number, parent: Element): void {
    this.#nextMarkup.lastIndex = this.#offset;
    const markup = this.#nextMarkup.exec(this.#source)?.[0] ?? '';
    const isEndTag = markup.startsWith('</');
    const name = markup.slice(isEndTag ? 2 : 1).toLowerCase();
    const current = this.#current;
    // After the body, comments go to the root and not to the open element.
    const isAfterBody = parent !== current && !parent.inert;
    const step = { name, isEndTag, end, closed: this.#closed, current, depth: this.#depth, isAfterBody };
    this.#closed = [];
    this.#offset = end;

    const isTag = name !== '' && name !== '!' && name !== '?';
    if (!isEndTag && current.name.toLowerCase() === name) current.contentStart ??= end;
    if (isTag) this.#visitor.step(step);

    const run = this.#probed.runs.get(end);
    if (!run) return;
    this.#probed.runs.delete(end);
    this.#offset = run.end;
    this.#visitor.run(run, step);
  }
}

function createElement(name: string, namespaceURI = '', attributes: Tag['attributes'] = []): Element {
  for (const attribute of attributes) attribute.value = withoutProbes(attribute.value);
  return {
    name,
    namespaceURI,
    attributes,
    parentNode: null,
    own: 0,
    inherited: 0,
    kept: false,
    inert: false,
    contentStart: undefined,
    checkpoint: undefined,
  };
}
