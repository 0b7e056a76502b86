// A message, or the answer to a write, is news even where it equals the last one. The server's copy is made to forget
// what has become of that one, so that the update brings it again.
import type { Directives } from '../../shared/directives';
import { all, isElement, matches, within } from '../../shared/dom';
import { childrenOf } from '../arrange';
import { copyAttribute } from '../attributes';
import { EDITABLE, FIELDS, isEdited, type Field } from '../fields';
import { isExternal, scriptsIn } from '../scripts';
import { removeCopies } from './removal';
import type { ServerCopy } from './server-copy';
import type { Tools } from './updater';

const HIDING_ATTRIBUTES = ['hidden', 'class', 'style'];

export interface NewsRules {
  /** Whether the last news added this element, or changed its content. */
  wasNews(live: Element): 'added' | 'changed' | undefined;
  willRun(script: Element): boolean;
}

export class LastNews {
  readonly #serverCopy: ServerCopy;
  readonly #tools: Tools;
  readonly #rules: NewsRules;
  readonly #notices: string;
  readonly #selfManaged: string;

  constructor(serverCopy: ServerCopy, tools: Tools, rules: NewsRules) {
    const { directives } = tools;
    this.#serverCopy = serverCopy;
    this.#tools = tools;
    this.#rules = rules;
    this.#notices = noticesIn(directives);
    this.#selfManaged = `${EDITABLE},${directives.selector('component')},${directives.selector('morph')}`;
  }

  forget(root: Element): void {
    const copy = this.#serverCopy.copyOf(root);
    if (matches(copy, this.#notices)) this.reveal(root);
    this.#forgetWithin(root, copy, false);
  }

  /** Has the update undo what a script did to hide the element: `<p hidden>Saved</p>`. */
  reveal(live: Element): void {
    const copy = this.#serverCopy.copyOf(live);
    const names = HIDING_ATTRIBUTES.filter((name) => live.getAttribute(name) !== copy.getAttribute(name));
    if (!names.length || isVisible(live) || !isVisible(live.parentElement)) return;
    for (const name of names) copyAttribute(copy, live, name, this.#tools.parser);
  }

  #forgetWithin(live: Element, copy: Element, isInAdded: boolean): void {
    if (matches(live, this.#selfManaged) || live.localName.includes('-')) return;
    const children = childrenOf(copy).filter(isElement);
    const isNotice = isInAdded || this.#rules.wasNews(live) || matches(copy, this.#notices);
    // `flash.textContent = ''`
    if (isNotice && !live.hasChildNodes() && !this.#isPartlyShown(copy)) return copy.replaceChildren();

    const added: Element[] = [];
    const scripts: Element[] = [];
    for (const child of children) {
      const counterpart = this.#serverCopy.get(child);
      const news = isInAdded ? 'added' : counterpart && this.#rules.wasNews(counterpart);
      const isMarked = matches(child, this.#notices);
      if (child.localName === 'script') {
        if (news === 'added' && this.#runsAgain(child, live)) scripts.push(child);
        continue;
      }
      if (!counterpart?.isConnected) {
        if ((news || isMarked) && !this.#wasReplaced(live, child)) removeCopies([child], this.#serverCopy);
        continue;
      }
      if (news === 'added') added.push(child);
      if (isMarked || (news === 'added' && !isInAdded && children.length === 1)) this.reveal(counterpart);
      this.#forgetWithin(counterpart, child, news === 'added');
    }
    // A script binds to the elements beside it, so it must find new ones.
    if (!scripts.length) return;
    const idle = added.filter((child) => !isInUse(this.#serverCopy.get(child)));
    removeCopies([...scripts, ...idle], this.#serverCopy);
  }

  /** If so, it is linked to the element that took its place in order to run. */
  #runsAgain(copy: Element, parent: Element): boolean {
    if (!scriptsIn([copy]).length || isExternal(copy) || !this.#rules.willRun(copy)) return false;
    const ran = all(parent, ':scope>script').find(({ textContent }) => textContent === copy.textContent);
    if (ran) this.#serverCopy.link(ran, copy);
    return true;
  }

  /** A widget puts something of its own in the place of `<select>` or `<p>Loading</p>`. Nobody has dismissed that. */
  #wasReplaced(parent: Element, copy: Element): boolean {
    const isScripted = (node: Node): boolean =>
      isElement(node) && node.localName !== 'script' && !this.#serverCopy.get(node);
    return childrenOf(parent).some(isScripted) || this.#isPartlyShown(copy);
  }

  #isPartlyShown(copy: Element): boolean {
    return all(copy, '*').some((part) => this.#serverCopy.shown(part));
  }
}

/** What the markup itself calls a notice. */
function noticesIn(directives: Directives): string {
  return `${directives.selector('temporary')},[role=alert],[role=status]`;
}

function isVisible(element: Element | null): boolean {
  return !!element?.checkVisibility({ opacityProperty: true, visibilityProperty: true });
}

function isInUse(live?: Element): boolean {
  if (!live) return false;
  const isTypedIn = within<Field>(live, FIELDS).some((field) => isEdited(field) || field === document.activeElement);
  return isTypedIn || within(live, EDITABLE).length > 0;
}
