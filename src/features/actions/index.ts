import { Kernel, type Feature } from '../../session';
import { optionError } from '../../shared/options';
import { onAbort } from '../../shared/timing';
import { serviceOf, sessionOf } from '../contract';
import { Bindings } from './bindings';
import { watchChanges } from './changes';
import { watchConfirms } from './confirms';
import { watchMethodLinks } from './links';
import { manifest } from './manifest';
import { createMapper } from './mapping';
import { watchModals } from './modals';
import { Requests } from './requests';
import { Triggers } from './triggers';
import type { Action } from './types';

/** A change to one of these makes us read the page again. */
const WATCHED_DIRECTIVES = ['trigger', 'map', 'fetch', 'history', 'submit', 'modal'];

/** Lets events fetch parts of a page, forms submit themselves, links confirm and post, and dialogs open. */
export function actionsWith(list: Action[]): Feature {
  const isValid = Array.isArray(list) && list.every((action) => action?.on && action.map);
  if (!isValid) throw optionError('actions', 'an array of { on, map }');
  return { ...manifest, start: (kernel) => start(kernel, list) };
}

export const actions = /* @__PURE__ */ actionsWith([]);

function start(kernel: Kernel, list: Action[]): void {
  const session = sessionOf(kernel);
  const syncModals = watchModals(session);
  /** The clicks and submits that an action has claimed. */
  const claimed = new WeakSet<Event>();
  const mapper = createMapper(session, watchChanges(session), () => serviceOf(kernel, 'update'));
  const postLink = watchMethodLinks(session, claimed);
  watchConfirms(session);
  const triggers = new Triggers(session, claimed);
  const bindings = new Bindings(session, new Requests(session, mapper, postLink), list);

  const scan = (): void => {
    triggers.bind(bindings.read());
    syncModals();
  };
  const observer = new MutationObserver(scan);
  const attributeFilter = WATCHED_DIRECTIVES.map((name) => session.directives.name(name));
  observer.observe(document, { subtree: true, childList: true, attributeFilter });
  scan();
  onAbort(kernel.signal, () => observer.disconnect());
}
