import { MisreadRun, type InlineRun } from './inline-runs';
import { Unsure } from './unsure';
import { isHtml, type Element, type Step } from './walk';

/** Left unclosed, these are reopened in what follows. */
const FORMATTING = new Set('a b big code em font i nobr s small strike strong tt u'.split(' '));
/** Unclosed formatting reaches neither into these nor out of them. */
const BOUNDARIES = new Set(['td', 'th', 'caption', 'template', 'object', 'applet', 'marquee']);
/** Boundaries that hold even where their end tag is left out. */
const CELLS = new Set(['td', 'th', 'caption']);
/** Browsers disagree on anything else in a `<select>`. */
const IN_SELECT = new Set(['select', 'option', 'optgroup', 'hr']);
/** Here an inline tag would close the element, or change how the rest of it is read. */
const TAKES_NO_INLINE = new Set(['html', 'head', 'colgroup', 'template']);
/** With this many like formatting elements unclosed, one more makes the parser forget the oldest. */
const MOST_ALIKE = 3;

/**
 * What an HTML parser remembers besides its open elements, and does not tell: the form that it is in, and the
 * formatting that it will reopen. Where in doubt, this errs towards "something is still in effect".
 */
export class ParserState {
  /** Stands for the form that fields now join. The same value at two points means the same form. */
  form: object | undefined;
  /** The names of the formatting elements that are unclosed within the nearest boundary, and within each outer one. */
  #unclosed: string[] = [];
  readonly #outerUnclosed: string[][] = [];
  /** Whether a formatting element was ever closed along with another, so that the parser may reopen it. */
  #hasLeakedFormatting = false;
  #select: Element | undefined;
  #dropsNewline = false;

  /** Whether the markup so far has no effect on what follows, other than through the open elements and the form. */
  get isAtRest(): boolean {
    return !this.#unclosed.length && !this.#dropsNewline;
  }

  noteElement(element: Element): void {
    if (isHtml(element, 'form') && !element.inert) this.form = element;
  }

  noteStep(step: Step): void {
    const { name, isEndTag, current } = step;
    if (name === 'frameset') throw new Unsure('a frameset');
    const opens = !isEndTag && isHtml(current, name) && current.contentStart === step.end;
    this.#followSelect(step, opens);
    this.#followBoundaries(step, opens);
    if (FORMATTING.has(name)) this.#followFormatting(step, opens);
    this.#hasLeakedFormatting ||= leaksFormatting(step);
    if (name === 'form' && isEndTag) this.#leaveForm(step);

    this.#dropsNewline = opens && (name === 'pre' || name === 'listing');
    // Behind the probe the newline is not dropped, and would reopen the formatting too early.
    if (this.#dropsNewline && this.#unclosed.length) throw new Unsure('a <pre> within unclosed formatting');
  }

  /** Throws unless the run, had the parser seen it after this step, would have left everything as it was. */
  noteRun({ hasLink }: InlineRun, { current, isAfterBody }: Step): void {
    const takesInline = isHtml(current) && !TAKES_NO_INLINE.has(current.name) && !isAfterBody && !this.#select;
    const unclosed = this.#unclosed;
    const reopens = unclosed.length > 0 && this.#hasLeakedFormatting;
    if (!takesInline || reopens || unclosed.length >= MOST_ALIKE) throw new MisreadRun();
    if (hasLink && unclosed.includes('a')) throw new MisreadRun();
    this.#dropsNewline = false;
  }

  #followSelect({ name, closed, current }: Step, opens: boolean): void {
    if (this.#select && closed.includes(this.#select)) this.#select = undefined;
    if (opens && name === 'select') this.#select = current;
    if (this.#select && !IN_SELECT.has(name)) throw new Unsure('rich content in a select');
  }

  #followBoundaries({ name, isEndTag, closed }: Step, opens: boolean): void {
    const boundary = closed.find(isBoundary);
    if (boundary) {
      const holds = CELLS.has(boundary.name) || (isEndTag && boundary.name === name);
      if (!holds || boundary !== closed.findLast(isBoundary))
        throw new Unsure('an unclosed element that lets formatting out');
      this.#unclosed = this.#outerUnclosed.pop() ?? [];
    }
    if (opens && BOUNDARIES.has(name)) {
      this.#outerUnclosed.push(this.#unclosed);
      this.#unclosed = [];
    }
  }

  #followFormatting({ name, closed }: Step, opens: boolean): void {
    // A start tag may close one too, as a link ends the link before it.
    const closesOne = closed.some((element) => isHtml(element, name));
    const index = closesOne ? this.#unclosed.lastIndexOf(name) : -1;
    if (index >= 0) this.#unclosed.splice(index, 1);
    if (opens) this.#unclosed.push(name);
  }

  #leaveForm({ closed, current }: Step): void {
    if (current.inert || isHtml(current, 'template')) return;
    const endsForm = closed.some((element) => element === this.form);
    // A stray end tag may or may not have ended it, so the state is unlike any before.
    if (this.form) this.form = endsForm ? undefined : {};
  }
}

function leaksFormatting({ name, closed }: Step): boolean {
  const own = closed.findLast((element) => element.name === name);
  return closed.some((element) => element !== own && FORMATTING.has(element.name));
}

function isBoundary(element: Element): boolean {
  return BOUNDARIES.has(element.name) && isHtml(element);
}
