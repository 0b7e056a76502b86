import type { Page, Plugin, Session } from '../index';
import { onAbort } from '../shared/timing';
import { createChooser } from './choose';
import { addClasses } from './classes';
import { bindKeys } from './keys';
import { keepStaying, narrow, renameAround, widen } from './layout';
import { lookUp, namespacesOf } from './names';
import { play } from './play';
import type { TransitionsOptions, ViewHook } from './types';

export type { ImageProgress, PageMatch, Rule, Stage, Step, Transition, TransitionsOptions, View } from './types';

const ACCEPTS: Record<string, string> = {
  default: 'string or boolean',
  rules: 'array',
  define: 'object',
  views: 'object',
  lock: 'boolean',
  images: 'boolean or function',
  timeout: 'number',
};

/** Animates the swap, and tells views which page comes and goes. */
export function transitions(options: TransitionsOptions = {}): Plugin {
  for (const [name, value] of Object.entries(options)) {
    const type = ACCEPTS[name];
    if (!type) throw new TypeError(`spx: transitions has no option "${name}". There are: ${Object.keys(ACCEPTS)}`);
    if (value !== undefined && !type.includes(Array.isArray(value) ? 'array' : typeof value))
      throw new TypeError(`spx: transitions option "${name}" must be of type ${type}`);
  }
  return (session) => start(session, options);
}

export default transitions;

function start(session: Session, options: TransitionsOptions): () => void {
  const choose = createChooser(session, options);
  const report = (error: unknown): void => session.log.error('a transition or view failed', error);
  let running: AbortController | undefined;
  let namespaces: string[] = [];
  let unmark: (() => void) | undefined;

  const markPage = (): void => {
    unmark?.();
    namespaces = namespacesOf(session, document);
    unmark = addClasses(
      namespaces.map((name) => `page-${name}`),
      session.signal,
    );
  };
  const tell = (hook: ViewHook, page: Page, names = namespaces): void => {
    const call = async (name: string): Promise<unknown> => lookUp(options.views, name)?.[hook]?.(page);
    for (const name of names) call(name).catch(report);
  };

  bindKeys(session);
  session.on('connect', (page) => {
    markPage();
    tell('onEnter', page);
    tell('onEnterCompleted', page);
  });
  session.on('after-swap', markPage);
  session.on('popstate', widen);
  session.on('visit', (page, event) => !(options.lock && running && event && page.type === 'visit'));
  // An update must not take the copy of an old fragment for a second fragment.
  session.on('before-swap', () => document.querySelector('.spx-old') && running?.abort());

  return session.use('commit', async (visit, next) => {
    const { inPlace, from, page } = visit;
    if (!inPlace && visit.document) {
      keepStaying(session, visit.document);
      if (!visit.options.target) narrow(session, visit, visit.document);
    }
    const name = choose(visit);
    if (inPlace && !name) return next();

    running?.abort();
    const controller = (running = new AbortController());
    const left = namespaces;
    let swapped: Promise<void> | undefined;
    let hasEntered = false;
    const change = async (): Promise<void> => {
      if (visit.signal.aborted || session.signal.aborted) return;
      if (inPlace) return next();
      tell('onLeave', from, left);
      if (!visit.options.target) renameAround(session, visit);
      await next();
      tell('onEnter', page);
      hasEntered = true;
    };
    const swap = (): Promise<void> => (swapped ??= change());
    const forget = onAbort(visit.signal, () => controller.abort());

    await play(session, options, { visit, name, controller, swap }).catch(report);
    forget();
    controller.abort();
    if (running === controller) running = undefined;
    // However the transition ended, the visitor arrives.
    await swap();
    if (!hasEntered) return;
    tell('onLeaveCompleted', from, left);
    tell('onEnterCompleted', page);
  });
}
