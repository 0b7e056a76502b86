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

/**
 * What an HTML parser remembers besides its open elements, and does not tell: the form that it is in, and the
 * formatting that it will reopen. Where in doubt, this errs towards "something is still in effect".
 */
export class ParserState {
  /** Stands for the form that fields now join. The same value at two points means the same form. */
  form: object | undefined;
  /** How many formatting elements are unclosed within the nearest boundary, and within each outer one. */
  #unclosed = 0;
  readonly #outerUnclosed: number[] = [];
  #select: Element | undefined;
  #dropsNewline = false;

  /** Whether the markup so far has no effect on what follows, other than through the open elements and the form. */
  get isAtRest(): boolean {
    return this.#unclosed === 0 && !this.#dropsNewline;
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
    if (name === 'form' && isEndTag) this.#leaveForm(step);

    this.#dropsNewline = opens && (name === 'pre' || name === 'listing');
    // Behind the probe the newline is not dropped, and would reopen the formatting too early.
    if (this.#dropsNewline && this.#unclosed) throw new Unsure('a <pre> within unclosed formatting');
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
      this.#unclosed = this.#outerUnclosed.pop() ?? 0;
    }
    if (opens && BOUNDARIES.has(name)) {
      this.#outerUnclosed.push(this.#unclosed);
      this.#unclosed = 0;
    }
  }

  #followFormatting({ name, closed }: Step, opens: boolean): void {
    // A start tag may close one too, as a link ends the link before it.
    if (closed.some((element) => isHtml(element, name))) this.#unclosed--;
    if (opens) this.#unclosed++;
  }

  #leaveForm({ closed, current }: Step): void {
    if (current.inert || isHtml(current, 'template')) return;
    const endsForm = closed.some((element) => element === this.form);
    // A stray end tag may or may not have ended it, so the state is unlike any before.
    if (this.form) this.form = endsForm ? undefined : {};
  }
}

function isBoundary(element: Element): boolean {
  return BOUNDARIES.has(element.name) && isHtml(element);
}
