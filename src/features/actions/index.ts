// This code also goes into the plugin's own file, so it takes only types from the kernel.
import type { Feature, Kernel } from '../../session';
import { all } from '../../shared/dom';
import { onAbort } from '../../shared/timing';
import { sessionOf } from '../contract';
import { Bindings } from './bindings';
import { watchChanges } from './changes';
import { Confirms } from './confirms';
import { watchMethodLinks } from './links';
import { manifest, type ActionsConfig } from './manifest';
import { createMapper } from './mapping';
import { Requests } from './requests';
import { Triggers } from './triggers';
import type { Action } from './types';
import { validateFields } from './validation';

/** A change to one of these makes us read the page again. */
const WATCHED_DIRECTIVES = ['trigger', 'map', 'fetch', 'history', 'submit'];

/** Lets events fetch parts of a page, forms submit and validate themselves, and links confirm and post. */
export function actionsWith(list: Action[]): Feature<ActionsConfig> {
  return { ...manifest, start: (kernel, config) => start(kernel, config, list) };
}

export const actions = /* @__PURE__ */ actionsWith([]);

function start(kernel: Kernel, config: ActionsConfig, list: Action[]): void {
  const session = sessionOf(kernel);
  /** The clicks and submits that an action has claimed. */
  const claimed = new WeakSet<Event>();
  const mapper = createMapper(kernel, watchChanges(session));
  const postLink = watchMethodLinks(session, claimed);
  new Confirms(kernel, config.confirm).listen();
  validateFields(kernel);
  const triggers = new Triggers(session, claimed);
  const bindings = new Bindings(session, new Requests(kernel, mapper, postLink), list);

  const scan = (): void => triggers.bind(bindings.read());
  const observer = new MutationObserver(scan);
  const attributeFilter = WATCHED_DIRECTIVES.map((name) => session.directives.name(name));
  observer.observe(document, { subtree: true, childList: true, attributeFilter });
  scan();
  onAbort(kernel.signal, () => observer.disconnect());
  kernel.tap('scan', () => warnOfTurbo(kernel));
}

/** Left in a page, these would delete without asking, or send a GET. So every build warns of them. */
function warnOfTurbo({ directives, log }: Kernel): void {
  for (const name of ['confirm', 'method']) {
    const left = all(document, `[data-turbo-${name}]:not(${directives.selector(name)})`);
    const first = left.find((element) => !directives.ignores(element));
    if (first) log.warn(`has data-turbo-${name}, which does nothing here. Write ${directives.name(name)}`, first);
  }
}
