import type { Directives } from '../../shared/directives';
import { all, deepWithin, isElement, matches, parentElementOf, within } from '../../shared/dom';
import { isItem, isOtherSubject, Subjects } from '../../shared/record';
import { childrenOf, keepingFocus, withAncestors } from '../arrange';
import { EDITABLE, FIELDS, isField, type Field } from '../fields';
import { typeOf } from '../formsets';
import type { Pair } from '../fragments';
import { modeOf } from '../modes';
import type { Parser } from '../parse';
import { updateAttributes } from './attributes';
import { Children } from './children';
import { Identity } from './identity';
import { misleadingIds } from './ids';
import { choicesAround, Input, type Request } from './input';
import { Pairing } from './pairing';
import { Series } from './series';
import type { ServerCopy } from './server-copy';
import { SentForm } from './submitted';

export interface Tools {
  directives: Directives;
  parser: Parser;
}

export interface UpdateOptions {
  /** A selector for elements that are not touched. */
  spared?: string;
  /** The request that the new HTML answers, from `noteRequest`. */
  request?: Request;
  /** `false` saves a search, where the HTML is known to have no `shadowrootmode`. */
  hasShadowRoots?: boolean;
}

/** One three-way update: what the server changed since its copy is applied to the page, and all else stays. */
export class Updater {
  readonly #serverCopy: ServerCopy;
  readonly #tools: Tools;
  readonly #options: UpdateOptions;
  readonly #pairs: Pair[];
  readonly #input: Input;
  readonly #series: Series;
  readonly #pairing: Pairing;
  readonly #children: Children;
  readonly #subjects = new Subjects();
  /** The elements of the page that hold something of the visitor's. */
  readonly #inUse: Set<Node>;
  /** Most pages have no `spx-morph`, and asking each changed element for it is slow. */
  readonly #mayHaveModes: boolean;
  /** The players whose sources have changed. */
  readonly #players = new Set<HTMLMediaElement>();

  constructor(pairs: Pair[], serverCopy: ServerCopy, tools: Tools, options: UpdateOptions = {}) {
    const { request, hasShadowRoots = true } = options;
    const roots = pairs.map(([live]) => live);
    const copies = roots.map((live) => serverCopy.copyOf(live));
    const incoming = pairs.map(([, next]) => next);
    this.#serverCopy = serverCopy;
    this.#tools = tools;
    this.#options = options;
    this.#pairs = pairs;
    // A script may have moved a part out of the roots. A single pushed element does not pay for that search.
    const choices = choicesAround(
      roots.map((live) => parentElementOf(live)),
      incoming,
    );
    const searched = request ? [document.body] : [...roots, ...choices];
    const stateful = searched.flatMap((root) => deepWithin(root, `${FIELDS},[open],[contenteditable]`, hasShadowRoots));
    const hasMode = (root: Element): boolean => within(root, tools.directives.selector('morph')).length > 0;
    this.#mayHaveModes = !request || hasShadowRoots || [document.body, ...incoming].some(hasMode);
    const unmorphed = tools.directives.selector('morph', 'false');
    this.#input = new Input(roots, stateful.filter(isField), serverCopy, unmorphed, request);
    const typed = [...this.#input.typed.keys()].map((field) => (serverCopy.get(field) ?? field) as Field);
    for (const choice of choices) this.#input.touch(choice);
    this.#inUse = withAncestors([...this.#input.typed.keys(), ...stateful.filter((each) => isInUse(each, serverCopy))]);
    const copiesInUse = [...this.#inUse].flatMap((live) => serverCopy.get(live) ?? []);
    const misleading = misleadingIds(copies, incoming, copiesInUse);
    const identity = new Identity(copies, incoming, (id) => misleading.has(id));
    this.#series = new Series(typed, copies, incoming, identity, serverCopy.get(request?.form));
    this.#pairing = new Pairing({
      identity,
      unseen: unseenIn(incoming, hasShadowRoots),
      isTouched: (copy) => this.#isTouched(copy),
      wasSent: (copy) => this.#wasSent(copy),
      isOtherRecord: (copy, next) => this.#isOtherRecord(copy, next),
      isReplaced: (copy, next) => this.#isReplaced(copy, next),
      isSealed: (copy, next) => !this.#entersChildren(serverCopy.get(copy) ?? copy, copy, next),
    });
    this.#children = new Children(serverCopy, this.#pairing, (...versions) => this.#update(...versions));
  }

  /** Returns the roots as they now stand in the page. */
  run(): Element[] {
    const { spared } = this.#options;
    const pairs = this.#pairs.filter(([live]) => !spared || !live.closest(spared));
    const replaced = new Set<Element>();
    const standing = (): Element[] => this.#pairs.map(([live, next]) => (replaced.has(live) ? next : live));
    this.#prepareForm(pairs.map(([live]) => live));
    this.#pairing.add(pairs.map(([live, next]) => [this.#serverCopy.copyOf(live), next]));
    keepingFocus(() => {
      for (const [live, next] of pairs) {
        const copy = this.#serverCopy.copyOf(live);
        if (this.#pairing.changed.has(next)) this.#update(live, copy, next);
        if (this.#pairing.partners.has(next)) continue;
        this.#children.replace(live, copy, next);
        replaced.add(live);
      }
      this.#children.finish();
      const moves = this.#series.findMoves(standing().map((root) => this.#serverCopy.copyOf(root)));
      this.#input.settle(standing(), moves);
    });
    for (const player of this.#players) player.load();
    return standing();
  }

  /** A form that was just submitted shows the server's version, except for what was typed since. */
  #prepareForm(updated: Element[]): void {
    const { request, spared } = this.#options;
    if (!request?.form) return;
    const { form, held, isUnsafe } = request;
    const copy = this.#serverCopy.get(form) ?? null;
    const isMovedOut = updated.some((root) => this.#serverCopy.get(root)?.contains(copy) && !root.contains(form));
    const roots = isMovedOut ? [...updated, form] : updated;
    const preserved = [this.#tools.directives.selector('morph', 'preserve'), spared].filter(Boolean).join();
    for (const field of roots.flatMap((root) => within(root, FIELDS)).filter(isField)) {
      if (field.form === form && held.has(field) && !field.closest(preserved)) this.#input.touch(field);
    }
    const surroundings = { ...this.#tools, serverCopy: this.#serverCopy, typed: this.#input.typed.keys() };
    const sent = new SentForm(form, surroundings);
    // A search goes on after its reply, so its form stays as scripts have made it.
    if (isUnsafe) sent.absorbForm(roots);
    sent.absorbButtons(roots);
  }

  #update(live: Node, copy: Node, next: Node): void {
    if (!isElement(live) || !isElement(copy) || !isElement(next)) {
      if (copy.nodeValue !== next.nodeValue) live.nodeValue = next.nodeValue;
      copy.nodeValue = next.nodeValue;
      return;
    }
    const mode = this.#modeOf(live, next);
    if (mode === 'preserve') return;
    const player = playerOf(live);
    if (player && copy.getAttribute('src') !== next.getAttribute('src')) this.#players.add(player);
    if (mode !== 'attrs') this.#input.touch(live);
    if (mode !== 'children' && mode !== 'text') updateAttributes(live, copy, next, this.#tools.parser);
    if (mode === 'attrs') return;
    if (mode === 'text') this.#updateText(live, copy, next);
    else if (next.localName === 'template') updateTemplate(live, copy, next);
    else if (this.#pairing.entered.has(next)) this.#updateChildren(live, copy, next);
    // The visitor's text stays. Once the server has saved it, the two are in step again.
    else this.#serverCopy.refill(copy, childrenOf(next));
  }

  #updateText(live: Element, copy: Element, { textContent }: Element): void {
    if (live.textContent !== textContent) live.textContent = textContent;
    copy.textContent = textContent;
  }

  #updateChildren(live: Element, copy: Element, next: Element): void {
    // A player reads its sources only once.
    if (live instanceof HTMLMediaElement && sourcesOf(copy) !== sourcesOf(next)) this.#players.add(live);
    this.#children.update(live, copy, next);
    if (live.shadowRoot && copy.shadowRoot && next.shadowRoot) {
      this.#children.update(live.shadowRoot, copy.shadowRoot, next.shadowRoot);
    }
  }

  #modeOf(live: Element, next: Element): ReturnType<typeof modeOf> {
    const { spared } = this.#options;
    if (spared && matches(live, spared)) return 'preserve';
    return this.#mayHaveModes ? modeOf(live, next, this.#tools.directives) : undefined;
  }

  #entersChildren(live: Element, copy: Element, next: Element): boolean {
    const mode = this.#modeOf(live, next);
    return mode !== 'preserve' && mode !== 'attrs' && mode !== 'text' && !this.#isBeingEdited(live, copy);
  }

  #isBeingEdited(live: Element, copy: Element): boolean {
    if (!this.#inUse.has(live)) return false;
    if (matches(live, EDITABLE)) return live.innerHTML !== copy.innerHTML || this.#input.hasChanged(live);
    // An editor may have moved the content into an editable element of its own.
    const children = childrenOf(live).filter(isElement);
    return children.some((child) => matches(child, EDITABLE)) && !children.some((child) => this.#serverCopy.get(child));
  }

  #isTouched(copy: Node): boolean {
    const live = this.#serverCopy.get(copy);
    return !!live && (this.#inUse.has(live) || (isItem(live) && !live.isEqualNode(copy)));
  }

  #wasSent(copy: Element): boolean {
    return !!this.#options.request?.form?.contains(this.#serverCopy.get(copy) ?? null);
  }

  #isOtherRecord(copy: Element, next: Element): boolean {
    if (!this.#isTouched(copy) || this.#wasSent(copy)) return false;
    return isOtherSubject(this.#subjects.of(copy, copy), this.#subjects.of(next, next));
  }

  #isReplaced(copy: Element, next: Element): boolean {
    const live = this.#serverCopy.get(copy) ?? copy;
    if (live === document.body) return false;
    if (next.shadowRoot && !copy.shadowRoot && live.shadowRoot) this.#serverCopy.copyShadow(live, copy);
    const isUnmorphed = this.#mayHaveModes && this.#tools.directives.word(next, 'morph') === 'false';
    const isWhole = next.localName === 'script' || isUnmorphed;
    const isRetyped = next instanceof HTMLInputElement && typeOf(next) !== typeOf(copy as HTMLInputElement);
    const isOtherForm = next.localName === 'form' && this.#isOtherRecord(copy, next);
    const isOther = isOtherForm || copy.nodeName !== next.nodeName || !copy.shadowRoot !== !next.shadowRoot;
    return (isOther || ((isWhole || isRetyped) && !copy.isEqualNode(next))) && this.#modeOf(live, next) !== 'preserve';
  }
}

/** Whether it is the focused field, can be edited, or has been opened by the visitor. */
function isInUse(element: Element, serverCopy: ServerCopy): boolean {
  if (isField(element)) return element === document.activeElement;
  return matches(element, EDITABLE) || (element.hasAttribute('open') && !serverCopy.get(element)?.hasAttribute('open'));
}

/** The templates and shadow hosts, with all that holds them. */
function unseenIn(roots: Element[], hasShadowRoots: boolean): Set<Node> {
  const candidates = roots.flatMap((root) => deepWithin(root, hasShadowRoots ? '*' : 'template', hasShadowRoots));
  return withAncestors(candidates.filter((element) => element.shadowRoot || element.localName === 'template'));
}

function updateTemplate(live: Element, copy: Element, next: Element): void {
  if (copy.innerHTML === next.innerHTML) return;
  for (const template of [live, copy] as HTMLTemplateElement[]) {
    template.content.replaceChildren((next as HTMLTemplateElement).content.cloneNode(true));
  }
}

/** The player of a `<source>`. */
export function playerOf(node: Node): HTMLMediaElement | undefined {
  return node.nodeName === 'SOURCE' && node.parentNode instanceof HTMLMediaElement ? node.parentNode : undefined;
}

function sourcesOf(player: Element): string {
  return `${all(player, 'source').map((source) => source.getAttribute('src'))}`;
}
