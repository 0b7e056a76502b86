import type { Feature } from '../../../session';
import { precedes } from '../../../shared/dom';
import type { Owner } from '../../boot/callers';
import type { Definition, Definitions, ElementClass, Vacancy } from '../../boot/definitions';
import type { Early } from '../../boot/early';

/** The elements of a document outlast a session. */
const createLasting = (): { elements?: Elements } => ({});

/** Has each page define its custom elements anew. */
export const freshElements: Feature<object, object, Early> = {
  name: 'freshElements',
  start({ boot }, _config, { patches }) {
    const lasting = boot.library.singletons.get(createLasting);
    lasting.elements ??= new Elements(patches.definitions);
    return lasting.elements;
  },
};

/** Keeps an element inert until its page has defined its name, and a parser would have come to it. */
export class Elements {
  readonly #definitions: Definitions;
  /** In the order in which they connected. */
  readonly #inert = new Map<Element, Definition>();
  /** How far a parser would be by now. Undefined once it is through. */
  #position: Node | undefined;
  #giveUp: (problem: string) => unknown = () => {};

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  /** Frees each name but those of the `kept` scripts. `giveUp` asks for a full load of the page that follows. */
  endPage(kept: Set<Owner>, giveUp: (problem: string) => unknown): void {
    this.#inert.clear();
    this.#position = document.head;
    this.#giveUp = giveUp;
    for (const [name, definition] of this.#definitions.byName) {
      const Class = definition.Class ?? definition.resting;
      const stays = kept.has(definition.owner);
      definition.Class = stays ? Class : undefined;
      definition.resting = Class;
      definition.vacancy = stays ? undefined : this.#createVacancy(name, definition);
    }
  }

  parseUpTo(position: Node | undefined): void {
    this.#position = position;
    this.#upgradeDue();
  }

  /**
   * To the browser an inert element is `:defined`. So once the page has loaded, it must have none of them
   * where a rule or one of its `scripts` asks: `x-chart:not(:defined) { display: none }`.
   */
  checkInert(scripts: string[]): void {
    const inert = [...this.#inert.keys()].find((element) => element.isConnected);
    if (!inert) return;
    const texts = [...scripts, ...[...document.styleSheets].map(textOf)];
    if (texts.some((text) => text.includes(':defined'))) this.#giveUp(`<${inert.localName}> would count as defined`);
  }

  #createVacancy(name: string, definition: Definition): Vacancy {
    let announce: () => void;
    return {
      filled: new Promise((resolve) => {
        announce = resolve;
      }),
      fill: (Class, tag, owner) => {
        if (!fits(definition, Class, tag)) this.#giveUp(`<${name}> is defined in a way that its first class rules out`);
        definition.Class = Class;
        definition.owner = owner;
        definition.observed = observedBy(Class);
        this.#upgradeDue();
        announce();
      },
      add: (element) => {
        this.#inert.set(element, definition);
        if (definition.Class) this.#upgradeDue();
      },
    };
  }

  #upgradeDue(): void {
    for (const [element, definition] of this.#inert) {
      if (!definition.Class || (this.#position && precedes(this.#position, hostOf(element)))) continue;
      this.#inert.delete(element);
      if (element.isConnected) this.#upgrade(element, definition, definition.Class);
    }
  }

  /** Takes the browser's steps, in which an error is reported and ends only the step. */
  #upgrade(element: Element, definition: Definition, Class: ElementClass): void {
    const react = (callback: string, ...args: unknown[]): void =>
      attempt(() => this.#definitions.react(definition, element, callback, args));
    const attributes = [...element.attributes].map(({ localName, value, namespaceURI }) => [
      localName,
      null,
      value,
      namespaceURI,
    ]);
    attempt(() => this.#definitions.upgrade(element, Class));
    if (!this.#definitions.classes.has(element)) return;
    const observed = attributes.filter(([name]) => definition.observed?.includes(name));
    for (const args of observed) react('attributeChangedCallback', ...args);
    react('connectedCallback');
    if (!Class.formAssociated) return;
    const form = element.hasAttribute('form')
      ? (element.getRootNode() as Document).getElementById(element.getAttribute('form') ?? '')
      : element.closest('form');
    if (form) react('formAssociatedCallback', form);
    if (element.matches(':disabled')) react('formDisabledCallback', true);
  }
}

function observedBy(Class: ElementClass): string[] {
  return 'attributeChangedCallback' in Class.prototype ? [...(Class.observedAttributes ?? [])] : [];
}

/** The browser has read these from the stand-in, once and for all. */
function fits({ StandIn, tag }: Definition, Class: ElementClass, newTag: string | undefined): boolean {
  const traitsOf = (each: ElementClass): string =>
    `${!!each.formAssociated} ${[...(each.disabledFeatures ?? [])]} ${'connectedMoveCallback' in each.prototype}`;
  const observed = observedBy(StandIn);
  return (
    tag === newTag &&
    traitsOf(Class) === traitsOf(StandIn) &&
    observedBy(Class).every((name) => observed.includes(name))
  );
}

/** The element, or the outermost host of the shadow root that it is in. */
function hostOf(element: Element): Element {
  const root = element.getRootNode();
  return root instanceof ShadowRoot ? hostOf(root.host) : element;
}

function attempt(step: () => void): void {
  try {
    step();
  } catch (error) {
    reportError(error);
  }
}

function textOf(sheet: CSSStyleSheet): string {
  try {
    return [...sheet.cssRules].map((rule) => rule.cssText).join();
  } catch {
    // The rules of another origin cannot be read.
    return '';
  }
}
