import type { Session } from '../contract';
import { isForm } from './elements';
import type { Requests } from './requests';
import { parseMappings, parseTriggers } from './syntax';
import type { Action, Binding, Mapping, Trigger } from './types';

const FIELDS = 'input:not([type=button i],[type=submit i],[type=image i]),select,textarea';
const HISTORY_MODES = ['push', 'replace'] as const;

/** Turns the actions given in code, and the directives of the page, into bindings. */
export class Bindings {
  readonly #directives: Session['directives'];
  readonly #requests: Requests;
  readonly #inCode: Binding[];

  constructor({ directives }: Session, requests: Requests, actions: Action[]) {
    this.#directives = directives;
    this.#requests = requests;
    this.#inCode = actions.map((action) => this.#fromCode(action));
  }

  /** Every binding of the page as it is now. */
  read(): Binding[] {
    const actions = this.#directives.all(document, 'map').map((element) => this.#readAction(element));
    const forms = this.#directives.all(document, 'submit').map((element) => this.#readForm(element));
    return [...this.#inCode, ...actions, ...forms].filter((binding) => binding !== undefined);
  }

  #fromCode({ on, selector = ':root', map, ...action }: Action): Binding {
    const triggers = this.#parseTriggers(on, selector);
    const mappings = typeof map === 'string' ? this.#parseMappings(map) : map;
    return { owner: action, triggers, run: (element, event) => this.#requests.fetch(action, mappings, element, event) };
  }

  #readAction(element: Element): Binding | undefined {
    const directives = this.#directives;
    const triggers = directives.get(element, 'trigger')
      ? directives.read(element, 'trigger', (text) => this.#parseTriggers(text))
      : this.#parseTriggers(defaultTrigger(element));
    const mappings = this.#readMappings(element);
    if (!triggers || !mappings) return;
    const action = { url: directives.get(element, 'fetch'), history: this.#readHistory(element) };
    const run: Binding['run'] = (source, event) => this.#requests.fetch(action, mappings, source, event);
    return { element, owner: element, triggers, run };
  }

  #readForm(element: Element): Binding | undefined {
    const triggers = this.#directives.read(element, 'submit', (text) => {
      if (!isForm(element)) throw new SyntaxError('belongs on a form');
      return this.#parseTriggers(text || 'change').filter(({ type }) => type !== 'submit');
    });
    const mappings = this.#readMappings(element);
    if (!triggers || !isForm(element)) return;
    const run: Binding['run'] = (_, event, delay) => this.#requests.submit(element, mappings, event, delay);
    return { element, owner: element, triggers, run };
  }

  #readHistory(element: Element): Action['history'] {
    const word = this.#directives.word(element, 'history');
    return HISTORY_MODES.find((mode) => word?.includes(mode));
  }

  #readMappings(element: Element): Mapping[] | undefined {
    return this.#directives.read(element, 'map', (text) => this.#parseMappings(text));
  }

  #parseTriggers(text: string, from?: string): Trigger[] {
    return parseTriggers(this.#directives.items(text), from);
  }

  #parseMappings(text: string): Mapping[] {
    return parseMappings(this.#directives.items(text));
  }
}

function defaultTrigger(element: Element): string {
  if (element.matches('form')) return 'submit';
  return element.matches(FIELDS) ? 'input' : 'click';
}
