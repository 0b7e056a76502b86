import type { Plugin, Session } from '../index';
import { watchChanges } from './changes';
import { watchConfirms, watchMethods } from './links';
import { createMapper } from './mapping';
import { watchModals } from './modals';
import { createRequests } from './requests';
import { parseMappings, parseTriggers } from './syntax';
import { watchTriggers } from './triggers';
import type { Action, Binding, Mapping, Trigger } from './types';

export type { ChangeDetail } from './changes';
export type { Action, Mapping } from './types';

const FIELDS = 'input:not([type=button i],[type=submit i],[type=image i]),select,textarea';

/** Lets events fetch parts of a page, forms submit themselves, links confirm and post, and dialogs open. */
export function actions(list: Action[] = []): Plugin {
  if (!Array.isArray(list) || !list.every((action) => action?.on && action.map))
    throw new TypeError('spx: actions() takes an array of { on, map }');
  return (session) => start(session, list);
}

export default actions;

function start(session: Session, list: Action[]): () => void {
  const { directives } = session;
  const syncModals = watchModals(session);
  /** The clicks and submits that an action has claimed. */
  const claimed = new WeakSet<Event>();
  const mapper = createMapper(session, watchChanges(session));
  const requests = createRequests(session, mapper, watchMethods(session, claimed));
  watchConfirms(session);
  const bind = watchTriggers(session, claimed);

  const triggersIn = (text: string, from?: string): Trigger[] => parseTriggers(directives.items(text), from);
  const mappingsIn = (text: string): Mapping[] => parseMappings(directives.items(text));

  const inCode = list.map(({ on, selector = ':root', map, ...action }): Binding => ({
    owner: action,
    triggers: triggersIn(on, selector),
    run: requests.fetch(action, typeof map === 'string' ? mappingsIn(map) : map),
  }));

  const readAction = (element: Element): Binding | [] => {
    const usual = element.matches('form') ? 'submit' : element.matches(FIELDS) ? 'input' : 'click';
    const triggers = directives.get(element, 'trigger')
      ? directives.read(element, 'trigger', triggersIn)
      : triggersIn(usual);
    const mappings = directives.read(element, 'map', mappingsIn);
    const url = directives.get(element, 'fetch');
    const history = directives.word(element, 'history')?.match(/push|replace/)?.[0] as Action['history'];
    return triggers && mappings
      ? { element, owner: element, triggers, run: requests.fetch({ url, history }, mappings) }
      : [];
  };
  const readForm = (element: Element): Binding | [] => {
    const triggers = directives.read(element, 'submit', (value) => {
      if (!element.matches('form')) throw new SyntaxError('belongs on a form');
      return triggersIn(value || 'change').filter(({ type }) => type !== 'submit');
    });
    const run = requests.submit(directives.read(element, 'map', mappingsIn));
    return triggers ? { element, owner: element, triggers, run } : [];
  };
  const scan = (): void => {
    bind([
      ...inCode,
      ...directives.all(document, 'map').flatMap(readAction),
      ...directives.all(document, 'submit').flatMap(readForm),
    ]);
    syncModals();
  };

  const observer = new MutationObserver(scan);
  const attributeFilter = ['trigger', 'map', 'fetch', 'history', 'submit', 'modal'].map((name) =>
    directives.name(name),
  );
  observer.observe(document, { subtree: true, childList: true, attributeFilter });
  scan();
  return () => observer.disconnect();
}
