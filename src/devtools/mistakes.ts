import type { Session } from '../index';
import { onAbort } from '../shared/timing';

export type Mistake = [element: Element, message: string];

/** Collects what the session's log says about elements, whatever the `logLevel`. The result lists what still holds. */
export function collectMistakes({ log, signal, directives }: Session): () => Mistake[] {
  /** For each message about an element, the markup that it was about. */
  const said = new Map<Element, Map<string, string>>();
  // Without its dash, the prefix takes in `spx@click` too.
  const isDirective = (name: string): boolean => name.startsWith(directives.prefix.slice(0, -1)) && !name.includes(':');
  /** The attribute that the message begins with, or else all directives. State beside them changes all the time. */
  const markupOf = (element: Element, message: string): string => {
    const names = element.getAttributeNames();
    const named = names.filter((name) => message.startsWith(name));
    return `${(named.length ? named : names.filter(isDirective)).map((name) => [name, element.getAttribute(name)])}`;
  };

  const { warn } = log;
  log.warn = (message, element): void => {
    warn(message, element);
    if (element) said.set(element, (said.get(element) ?? new Map()).set(message, markupOf(element, message)));
  };
  onAbort(signal, () => (log.warn = warn));

  return () =>
    [...said].flatMap(([element, messages]) => {
      for (const [message, markup] of messages) {
        // A morph may keep the element and correct its directives.
        if (!element.isConnected || markup !== markupOf(element, message)) messages.delete(message);
      }
      if (!messages.size) said.delete(element);
      return [...messages.keys()].map((message): Mistake => [element, message]);
    });
}
