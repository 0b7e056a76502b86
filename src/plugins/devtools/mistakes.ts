import type { Session } from '../../entries';
import { MISSING_CLASS } from '../../mistakes/lint';
import { all } from '../../shared/dom';
import { onAbort } from '../../shared/timing';

export type Mistake = [element: Element, message: string];

/** Collects what the session's log says about elements, whatever the `logLevel`. */
export class Mistakes {
  /** For each message about an element, the markup that it was about. */
  readonly #warnings = new Map<Element, Map<string, string>>();
  /** Without its dash, the prefix takes in `spx@click` too. */
  readonly #prefix: string;

  readonly #session: Session;

  constructor(session: Session) {
    const { log, signal, directives } = session;
    this.#session = session;
    this.#prefix = directives.prefix.slice(0, -1);
    for (const element of all(document, '*')) {
      for (const message of log.warningsOf?.(element) ?? []) this.#add(element, message);
    }
    const { warn } = log;
    log.warn = (message, element): void => {
      warn(message, element);
      if (element) this.#add(element, message);
    };
    onAbort(signal, () => {
      log.warn = warn;
    });
  }

  /** The mistakes that are still in the page. */
  current(): Mistake[] {
    const mistakes: Mistake[] = [];
    for (const [element, messages] of this.#warnings) {
      for (const [message, markup] of messages) {
        // A morph may keep the element and correct its directives.
        const stillHolds = element.isConnected && markup === this.#markupOf(element, message);
        if (stillHolds && !this.#hasClassNow(message)) mistakes.push([element, message]);
        else messages.delete(message);
      }
      if (!messages.size) this.#warnings.delete(element);
    }
    return mistakes;
  }

  /** Whether the message is about a class that has been registered since. */
  #hasClassNow(message: string): boolean {
    const missing = MISSING_CLASS.exec(message)?.[1];
    return !!missing && this.#session.components.some(({ name }) => normalize(name) === normalize(missing));
  }

  #add(element: Element, message: string): void {
    const messages = this.#warnings.get(element) ?? new Map<string, string>();
    messages.set(message, this.#markupOf(element, message));
    this.#warnings.set(element, messages);
  }

  /** The attribute that the message begins with, or else all directives. State beside them changes all the time. */
  #markupOf(element: Element, message: string): string {
    const names = element.getAttributeNames();
    const named = names.filter((name) => message.startsWith(name));
    const directives = names.filter((name) => name.startsWith(this.#prefix) && !name.includes(':'));
    const relevant = named.length ? named : directives;
    return relevant.map((name) => `${name}=${element.getAttribute(name)}`).join();
  }
}

/** `my-tabs` and `MyTabs` are one component. */
function normalize(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}
