import type { Directives } from '../../shared/directives';
import { all, isElement, matches, within } from '../../shared/dom';
import { isSubmitButton } from '../../shared/forms';
import { childrenOf, gather, withAncestors } from '../arrange';
import { copyAttribute, morphAttributes } from '../attributes';
import { EDITABLE, FIELDS, isField } from '../fields';
import type { Parser } from '../parse';
import type { ServerCopy } from './server-copy';

/** Elements whose attributes say whether something is open or chosen. */
const STATEFUL = 'details,dialog,[popover],[aria-expanded],[role^=tab],.show';
/** Elements that scripts set up once. A canvas loses its drawing with its size. */
const WIDGETS = `${EDITABLE},[is],canvas,iframe,video,audio`;
/** What a widget is made of, and a message or a spinner is not. */
const CONTROLS = `${FIELDS},button,iframe,canvas,[tabindex],[role]:not([role=alert],[role=status])`;

interface Surroundings {
  serverCopy: ServerCopy;
  directives: Directives;
  parser: Parser;
  /** The fields that were edited after the form was sent. */
  typed: Iterable<Element>;
}

/**
 * Writes what scripts did to a submitted form into its copy, so that the update undoes it: a disabled button, a spinner,
 * an added row. Widgets and open state are left out, and so they stay.
 */
export class SentForm {
  readonly #surroundings: Surroundings;
  readonly #form: HTMLFormElement;
  /** Components, custom elements and editors, which look after their own content. */
  readonly #widgets: Set<Node>;
  /** What holds one of those, an element of the server's or something typed. */
  readonly #needed: Set<Node>;
  readonly #focused = withAncestors([document.activeElement ?? document]);

  constructor(form: HTMLFormElement, surroundings: Surroundings) {
    const { serverCopy, directives, typed } = surroundings;
    const marked = ['component', 'node', 'bind'].map((name) => directives.selector(name));
    const parts = within(form, '*');
    const widgets = parts.filter((part) => part.localName.includes('-') || matches(part, `${WIDGETS},${marked}`));
    // An editor moves the server's content into an element of its own.
    const editors = all(form, EDITABLE).filter((editable) => !serverCopy.get(editable));
    const hosts = editors.flatMap(({ parentElement }) => (parentElement === form ? [] : (parentElement ?? [])));
    this.#surroundings = surroundings;
    this.#form = form;
    this.#widgets = new Set([...widgets, ...hosts]);
    this.#needed = withAncestors([...widgets, ...typed, ...parts.filter((part) => serverCopy.get(part))]);
  }

  /** Takes in the form, if it is within the roots. */
  absorbForm(roots: Element[]): void {
    if (roots.some((root) => root.contains(this.#form))) this.#absorb(this.#form);
  }

  /** Takes in its submit buttons, as far as they are within the roots. */
  absorbButtons(roots: Element[]): void {
    for (const button of roots.flatMap((root) => within<HTMLButtonElement>(root, 'button,input'))) {
      if (button.form === this.#form && isSubmitButton(button)) this.#absorb(button);
    }
  }

  #absorb(live: Element): void {
    const { serverCopy, parser } = this.#surroundings;
    const copy = serverCopy.get(live);
    if (!copy || this.#widgets.has(live)) return;
    if (!this.#keepsAttributes(live)) morphAttributes(copy, live, parser);
    for (const name of ['disabled', 'aria-invalid']) copyAttribute(copy, live, name, parser);
    if (isField(live)) return;
    const movedAway = childrenOf(copy).filter((child) => {
      const counterpart = serverCopy.shown(child);
      return counterpart && !this.#form.contains(counterpart) && !live.contains(counterpart);
    });
    const children = childrenOf(live).flatMap((child) => this.#copiesOf(child));
    copy.replaceChildren(gather([...children, ...movedAway]));
  }

  /** What stands for a node of the page in the copy. */
  #copiesOf(live: Node): Node[] {
    const { serverCopy } = this.#surroundings;
    if (!isElement(live)) return [serverCopy.copy(live)];
    const copy = serverCopy.get(live);
    this.#absorb(live);
    if (copy) return [copy];
    if (!this.#isWidgetPart(live)) return [serverCopy.copy(live)];
    return serverCopy.servedIn(live).flatMap((served) => this.#copiesOf(served));
  }

  /** Whether a script made it to be worked with. Fields with a name were sent, so the reply covers them. */
  #isWidgetPart(element: Element | null): boolean {
    if (!element || this.#surroundings.serverCopy.get(element)) return false;
    if (this.#needed.has(element)) return true;
    return within(element, CONTROLS).length > 0 && !within(element, `:is(${FIELDS})[name]`).length;
  }

  #keepsAttributes(live: Element): boolean {
    if (live === this.#form || isSubmitButton(live)) return false;
    if (isField(live) || this.#focused.has(live) || matches(live, STATEFUL)) return true;
    const near = [live.parentElement, live.nextElementSibling, live.firstElementChild];
    return near.some((element) => this.#isWidgetPart(element));
  }
}
