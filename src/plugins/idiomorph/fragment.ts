import { Idiomorph, type Config } from 'idiomorph';
import { childrenOf } from '../../morph/arrange';
import { copyAttribute, morphAttributes } from '../../morph/attributes';
import type { EngineRules } from '../../morph/engine';
import { EDITABLE, FIELDS, isField } from '../../morph/fields';
import type { Pair } from '../../morph/fragments';
import { applyLeafMode, modeOf } from '../../morph/modes';
import { idOf, isElement, within } from '../../shared/dom';
import type { IdiomorphCallbacks, IdiomorphOptions } from './options';
import { Originals, renew } from './originals';
import { treatmentOf, type Treatment } from './treatment';

/** One fragment on its way through idiomorph. Each callback asks the site's own first, and then the library's rules. */
export class FragmentMorph {
  readonly #root: Element;
  readonly #next: Element;
  readonly #rules: EngineRules;
  readonly #given: IdiomorphCallbacks;
  readonly #originals: Originals;
  /** Whether the elements must be new ones in the end, as a script will bind to them. */
  readonly #isAfresh: boolean;
  /** The children of the body that scripts added. */
  readonly #foreign: Set<Node>;
  /** Each element that is morphed, with its counterpart, outermost first. */
  readonly #morphed = new Map<Element, Element>();
  readonly #keepAttributes = new Set<Element>();
  /** Copies that were added, and whose originals the site is to hear of. */
  readonly #standIns: Node[] = [];

  constructor(pair: Pair, rules: EngineRules, given: IdiomorphCallbacks) {
    const [root, next] = pair;
    this.#root = root;
    this.#next = next;
    this.#rules = rules;
    this.#given = given;
    this.#originals = new Originals(rules.inPlace ? within(root, 'script') : []);
    this.#isAfresh = rules.reuse === false || rules.startsAfresh(pair);
    this.#foreign = new Set(root === document.body ? childrenOf(root).filter(rules.isForeign) : []);
  }

  /** Returns the fragment as it now stands in the page. */
  run(options: IdiomorphOptions): Element {
    const root = this.#root;
    const next = this.#next;
    const { spared, parser } = this.#rules;
    if (spared && root.closest(spared)) return root;
    if (root.nodeName !== next.nodeName) {
      root.replaceWith(next);
      return next;
    }
    // The attributes of the body go with the head.
    const keepsAttributes =
      root === document.body || (options.morphStyle ?? Idiomorph.defaults.morphStyle) === 'innerHTML';
    if (keepsAttributes) this.#keepAttributes.add(root);
    // Idiomorph takes another id for another element.
    if (keepsAttributes) copyAttribute(next, root, 'id', parser);
    else if (idOf(root) !== idOf(next)) copyAttribute(root, next, 'id', parser);

    this.#shieldingForeign(() => Idiomorph.morph(root, next, this.#config(options)));
    this.#originals.putIn();
    if (this.#isAfresh) for (const live of this.#morphed.keys()) if (live !== root) renew(live);
    for (const node of this.#standIns) this.#given.afterNodeAdded(this.#originals.standing(node));
    return this.#originals.standing(root);
  }

  #config(options: IdiomorphOptions): Config {
    const given = this.#given;
    const { ignoreActive, ignoreActiveValue } = { ...Idiomorph.defaults, ...options };
    // Idiomorph leaves out the children of whatever has the focus, which may be `<main tabindex="-1">`.
    const { inPlace } = this.#rules;
    const isEditing = !!document.activeElement?.matches(`${FIELDS},${EDITABLE}`);
    return {
      ...options,
      ignoreActive: ignoreActive && inPlace,
      ignoreActiveValue: ignoreActiveValue && inPlace && isEditing,
      morphStyle: 'outerHTML',
      head: {},
      callbacks: {
        beforeNodeAdded: (node) => this.#mayAdd(node),
        afterNodeAdded: (node) => this.#onAdded(node),
        beforeNodeMorphed: (live, next) => given.beforeNodeMorphed(live, next) !== false && this.#mayMorph(live, next),
        afterNodeMorphed: given.afterNodeMorphed,
        beforeNodeRemoved: (node) => !this.#foreign.has(node) && given.beforeNodeRemoved(node) !== false,
        afterNodeRemoved: given.afterNodeRemoved,
        beforeAttributeUpdated: (name, element, change) => this.#mayWrite(name, element, change),
      },
    };
  }

  /** Only an id keeps idiomorph from making one of the page's elements out of a script's. */
  #shieldingForeign(morph: () => void): void {
    const nameless = [...this.#foreign].filter(isElement).filter((each) => !idOf(each));
    nameless.forEach((each, i) => each.setAttribute('id', `spx-foreign-${i}`));
    try {
      morph();
    } finally {
      for (const each of nameless) each.removeAttribute('id');
    }
  }

  #mayAdd(node: Node): boolean {
    if (this.#given.beforeNodeAdded(node) === false) return false;
    if (isElement(node)) this.#originals.mark(node);
    return true;
  }

  #onAdded(node: Node): void {
    if (isElement(node)) this.#originals.find(node);
    if (this.#originals.has(node)) this.#standIns.push(node);
    else this.#given.afterNodeAdded(node);
  }

  #mayMorph(live: Node, next: Node): boolean {
    if (!isElement(live) || !isElement(next)) return true;
    // A new element that holds a kept one is built up piece by piece, so nothing in it is a copy yet.
    this.#originals.unmark();
    if (live.localName === 'script') {
      this.#originals.replaceScript(live, next);
      return false;
    }
    const treatment = this.#treatmentOf(live, next);
    if (treatment === 'replace') this.#originals.replace(live, next);
    if (treatment === 'attrs') morphAttributes(live, next, this.#rules.parser);
    if (treatment === 'children') this.#keepAttributes.add(live);
    applyLeafMode(treatment, live, next);
    if (treatment !== 'morph' && treatment !== 'children') return false;
    this.#morphed.set(live, next);
    if (!this.#rules.inPlace) forgetVisitor(live, next);
    return true;
  }

  #treatmentOf(live: Element, next: Element): Treatment {
    if (live === document.body) return 'morph';
    if (live !== this.#root) return treatmentOf(live, next, this.#rules, this.#isAfresh);
    // A fragment is the same thing on every page, with or without an id.
    const mode = modeOf(live, next, this.#rules.directives);
    if (this.#rules.reuse === false && mode !== 'preserve') return 'replace';
    return mode && mode !== 'true' && mode !== 'false' ? mode : treatmentOf(live, next, this.#rules, false);
  }

  #mayWrite(name: string, element: Element, change: 'update' | 'remove'): boolean {
    if (name === 'nonce' || this.#keepAttributes.has(element)) return false;
    if (this.#given.beforeAttributeUpdated(name, element, change) === false) return false;
    // Code must pass the Trusted Types policy, and a dialog must be closed by its method.
    const next = this.#morphed.get(element);
    if (!next || (!name.startsWith('on') && name !== 'open')) return true;
    copyAttribute(element, next, name, this.#rules.parser);
    return false;
  }
}

/** Takes from an element what must not go along to another page, and what its markup does not show. */
function forgetVisitor(live: Element, next: Element): void {
  const becomesOther = live === document.activeElement && !idOf(live) && !live.isEqualNode(next);
  if (becomesOther) (live as HTMLElement).blur();
  if (!isField(live)) return;
  live.setCustomValidity('');
  if ('indeterminate' in live) live.indeterminate = false;
}
