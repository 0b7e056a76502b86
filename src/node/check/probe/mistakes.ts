import { audit } from '../../../components/audit';
import type { Host } from '../../../components/host';
import { INSPECT, type Inspection } from '../../../components/inspection';
import { attributesOf, lint, MISSING_CLASS } from '../../../mistakes/lint';
import { leftoversOfTurbo } from '../../../mistakes/turbo';
import { all } from '../../../shared/dom';
import { describe } from '../../../shared/log';
import type { Mistake } from '../protocol';

type Site = Pick<Host, 'directives' | 'log'>;

/** Gives a function for the page's mistakes. It applies the rules itself, as the production build has few of them. */
export function watchMistakes(): (custom: string[]) => Mistake[] {
  let components: Inspection | undefined;
  Reflect.set(globalThis, INSPECT, (inspection: Inspection): void => {
    components = inspection;
  });
  return (custom) => {
    const site = components?.context.host ?? runningSession();
    if (!site) return [];
    const mistakes: Mistake[] = [];
    const warn = (message: string, element = document.documentElement as Element): void => {
      mistakes.push({ element: describe(element).slice(1, -1), message });
    };
    const log = { ...site.log, warn };
    lint(document.documentElement, { directives: site.directives, log }, custom);
    if (components) {
      const { context, elements } = components;
      audit({ ...context, host: Object.create(context.host, { log: { value: log } }) }, elements);
    }
    for (const element of all(document, '*')) {
      for (const message of otherMistakesOf(element, site)) warn(message, element);
    }
    return mistakes;
  };
}

/** The drop-in starts its components only on a page that has some. */
function runningSession(): Site | undefined {
  try {
    return (Reflect.get(window, 'spx') as { session(): Site }).session();
  } catch {
    return undefined;
  }
}

/** Turbo's attributes, and what the library has noticed as it ran, such as state of the wrong type. */
function otherMistakesOf(element: Element, { directives, log }: Site): string[] {
  const leftovers = leftoversOfTurbo(attributesOf(element), directives).filter(() => !directives.ignores(element));
  // A class may have been registered since.
  const isNews = (message: string): boolean => !MISSING_CLASS.test(message) && !message.includes('data-turbo');
  return [...leftovers.map(({ message }) => message), ...(log.warningsOf?.(element) ?? []).filter(isNews)];
}
