import { findAll, missingFragment, pairUp } from '../../morph/fragments';
import { extractRefresh, type Kernel, type Reply, type Visit } from '../../session';
import { all, idOf, matches } from '../../shared/dom';
import { asksForFullLoad } from '../../shared/headers';
import { isWholePage } from '../../shared/html';
import { markedFragments, sparedSelector } from '../../shared/selectors';
import { createMark, cutOff, holdBack, markIn } from './cut';
import type { Download } from './download';

/** The top of a page, as a reply. */
export interface Part extends Reply {
  stream: Stream;
  /** The half-arrived element that was taken out of it, once it has been parsed. */
  held?: Element;
}

export function isPart(reply?: Reply): reply is Part {
  return !!reply && 'stream' in reply;
}

/** Makes of a download the parts that one visit can show. */
export class Stream {
  readonly visit: Visit;
  readonly download: Download;
  readonly #kernel: Kernel;
  /** By selector, an empty copy of each fragment, to stand in for it until it begins to arrive. */
  readonly #blanks: Map<string, Element[]>;

  constructor(kernel: Kernel, visit: Visit, download: Download) {
    this.visit = visit;
    this.download = download;
    this.#kernel = kernel;
    this.#blanks = new Map(requiredFragments(kernel, visit).map((selector) => [selector, blanksOf(selector)]));
  }

  /** What has come so far, where it can be told how far that is. */
  part(): Part | undefined {
    const reply = this.download.soFar();
    if (!reply?.html || !isPlainPage(reply)) return undefined;
    const part: Part = { ...reply, html: cutOff(reply.html), isUnfinished: true, stream: this };
    return markIn(this.#kernel.documents.peek(part)) && part;
  }

  /** What has come so far, where that is enough to leave the last page for. */
  top(): Part | undefined {
    const part = this.part();
    if (!part) return undefined;
    const next = this.#kernel.documents.peek(part);
    const { fragments } = this.visit.page;
    const hasContent = fragments.some((selector) => findAll(next, selector).some(showsSomething));
    if (!hasContent || missingFragment(fragments, next)) return undefined;
    // The time until a refresh counts from the end of the page.
    if (extractRefresh(next, part.headers)) return undefined;
    const isReady = hasCounterparts(this.#kernel, fragments, next) && !renewsMorphed(this.#kernel, fragments, next);
    return isReady ? part : undefined;
  }

  /** Makes the freshly parsed document of a part fit to be shown. */
  shape(parsed: Document, part: Part): void {
    const { directives } = this.#kernel;
    const mark = markIn(parsed);
    if (!mark) return;
    part.held = holdBack(mark, `${sparedSelector(directives)},${directives.selector('morph', 'text')}`);
    for (const [selector, blanks] of this.#blanks) {
      const missing = blanks.slice(findAll(parsed, selector).length);
      for (const blank of missing) parsed.body.appendChild(parsed.importNode(blank, true));
    }
  }
}

function isPlainPage(reply: Reply): boolean {
  const { status, encoding, html = '' } = reply;
  return status === 200 && !!encoding && !asksForFullLoad(reply) && isWholePage(html);
}

/** Those that the page is sure to have. One that is only marked stays as it is where the next page lacks it. */
function requiredFragments({ config, directives }: Kernel, { page }: Visit): string[] {
  if (page.fragments.includes('body')) return [];
  const optional = config.fragments.length ? markedFragments(directives) : [];
  return page.fragments.filter((selector) => config.fragments.includes(selector) || !optional.includes(selector));
}

function blanksOf(selector: string): Element[] {
  const inert = document.implementation.createHTMLDocument();
  return findAll(document, selector).map((live) => {
    const blank = inert.importNode(live);
    blank.removeAttribute('aria-busy');
    blank.append(createMark());
    return blank;
  });
}

function showsSomething(fragment: Element): boolean {
  return !!fragment.querySelector('*') || !!fragment.textContent.trim();
}

/** Whether the page has come as far as each element that the commit would keep, or update outside the fragments. */
function hasCounterparts({ directives }: Kernel, fragments: string[], next: Document): boolean {
  const roots = fragments.flatMap((selector) => findAll(document, selector));
  const lasting = `${directives.selector('morph', 'preserve')},${directives.selector('stay')}`;
  const nested = directives.selector('nested');
  const inside = roots.flatMap((root) => all(root, `${lasting},${nested}`));
  const outside = directives.all(document, 'sync').filter((live) => !roots.some((root) => root.contains(live)));
  return [...inside, ...outside].every((live) => {
    const counterpart = next.getElementById(idOf(live));
    return counterpart && (matches(live, nested) || !markIn(counterpart));
  });
}

/** Whether an unfinished fragment, which gets new elements throughout, has one that is to be morphed in part. */
function renewsMorphed({ directives }: Kernel, fragments: string[], next: Document): boolean {
  const morphed = ['attrs', 'text', 'children'].map((mode) => directives.selector('morph', mode)).join();
  return pairUp(fragments, document, next).some(([live, sent]) => markIn(sent) && live.querySelector(morphed));
}
