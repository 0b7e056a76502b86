import { MisreadRun, type InlineRun } from './inline-runs';
import { ParserState } from './parser-state';
import type { Matcher, Tag } from './selectors';
import { isHtml, Walk, type Element, type Step, type Visitor } from './walk';

export type Range = [start: number, end: number];

/** Which elements stay although no selector asks for them. */
export interface KeepRules {
  keepsAll(tag: Tag): boolean;
  /** The element stays, as an ancestor does, but what is in it may go. */
  keepsTags(tag: Tag): boolean;
  /** Texts of which the start tag of each such element has at least one. */
  clues: string[];
}

/** Elements that speak for the whole page wherever they stand. */
const METADATA = new Set(['head', 'title', 'base', 'meta']);
/** The processing instructions that say where a `<template for>` puts its content. */
const PATCH_MARKER = /^\?(marker|start|end)(?![\w-])/i;

/** Scans without the inline runs that cannot matter. In the rare page where one did, it scans again with them. */
export function scanSource(source: string, matcher: Matcher, rules: KeepRules): Scan {
  const clues = matcher.inlineClues();
  try {
    return new Scan(source, matcher, rules, clues && anyOf([...clues, ...rules.clues]));
  } catch (error) {
    if (!(error instanceof MisreadRun)) throw error;
    return new Scan(source, matcher, rules);
  }
}

/**
 * Finds the stretches of a page's source that can go. A stretch can go when it holds nothing to keep and leaves the
 * parser in the state it found it in: all that follows then parses as before.
 */
export class Scan implements Visitor {
  /** In order, and not overlapping. */
  readonly spare: Range[] = [];
  /** The compounds of the matcher that some element matched, one bit each. */
  found = 0;
  /** The content of the title and of the first match, where their own end tags close them. */
  title?: Range;
  firstMatch?: Range;

  readonly #source: string;
  readonly #matcher: Matcher;
  readonly #goals: number;
  readonly #rules: KeepRules;
  readonly #state = new ParserState();
  #keptCount = 0;
  #titleElement?: Element;
  #firstElement?: Element;

  constructor(source: string, matcher: Matcher, rules: KeepRules, clues?: RegExp) {
    this.#source = source;
    this.#matcher = matcher;
    this.#goals = matcher.goals.reduce((all, goal) => all | goal, 0);
    this.#rules = rules;
    new Walk(source, this, clues).run();
  }

  element(element: Element, parent: Element, current: Element): void {
    this.#state.noteElement(element);
    element.kept = parent.kept || current.kept;
    if (element.inert) return;

    element.own = this.#matcher.match(element, parent);
    element.inherited = parent.inherited | element.own;
    this.found |= element.own;
    const isMatch = (element.own & this.#goals) !== 0;
    if (isMatch) this.#firstElement ??= element;
    if (isHtml(element, 'title')) this.#titleElement ??= element;
    element.kept ||= isMatch || isMetadata(element) || isPatch(element) || this.#rules.keepsAll(element);
    if (element.kept || this.#rules.keepsTags(element)) this.#keptCount++;
  }

  /** Markers outside the fragments stay too: a patch takes the first of its name, and a range may hold a fragment. */
  comment(data: string, parent: Element): void {
    if (!parent.inert && PATCH_MARKER.test(data)) this.#keptCount++;
  }

  /** The tag stays, as it changes which elements are open around all that follows. */
  misnested(): void {
    this.#keptCount++;
  }

  step(step: Step): void {
    this.#state.noteStep(step);
    this.#noteContent(step.closed.at(-1), step.end);
    this.#checkpoint(step, step.end);
  }

  run(run: InlineRun, step: Step): void {
    this.#state.noteRun(run, step);
    this.#checkpoint(step, run.end);
  }

  #checkpoint({ current: element, depth, isAfterBody }: Step, offset: number): void {
    const isInBody = depth > 1 && !isAfterBody;
    const isInTemplate = element.inert || isHtml(element, 'template');
    if (element.kept || !isInBody || isInTemplate || !this.#state.isAtRest) return;

    const { form } = this.#state;
    const last = element.checkpoint;
    if (last && last.form === form && last.keptCount === this.#keptCount) this.#addSpare(last.offset, offset);
    else element.checkpoint = { offset, form, keptCount: this.#keptCount };
  }

  /** The new stretch takes the place of those that it holds. */
  #addSpare(start: number, end: number): void {
    this.spare.length = this.spare.findLastIndex(([other]) => other < start) + 1;
    this.spare.push([start, end]);
  }

  #noteContent(closed: Element | undefined, end: number): void {
    if (closed !== this.#titleElement && closed !== this.#firstElement) return;
    if (closed?.contentStart === undefined) return;
    const contentEnd = this.#source.lastIndexOf('</', end - 1);
    const endTagName = this.#source.slice(contentEnd + '</'.length, end - 1).trimEnd();
    if (contentEnd < closed.contentStart || endTagName.toLowerCase() !== closed.name.toLowerCase()) return;

    const content: Range = [closed.contentStart, contentEnd];
    if (closed === this.#titleElement) this.title = content;
    if (closed === this.#firstElement) this.firstMatch = content;
  }
}

function anyOf(texts: string[]): RegExp {
  const escaped = texts.map((text) => text.replace(/\W/g, '\\$&'));
  return new RegExp(escaped.join('|'), 'i');
}

function isMetadata(element: Element): boolean {
  return METADATA.has(element.name) && isHtml(element);
}

/** A page that streams out of order sends late content in a `<template for>`, which may belong in a fragment. */
function isPatch(element: Element): boolean {
  return isHtml(element, 'template') && element.attributes.some(({ name }) => name === 'for');
}
