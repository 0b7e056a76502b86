import type { Plugin, Session } from '../../entries';
import { checkName, checkOptions, type Rules } from '../../shared/options';
import { bindKeys } from './keys';
import { widen } from './layout';
import { Runner } from './runner';
import type { TransitionsOptions } from './types';
import { Views } from './views';

export type { ImageProgress, PageMatch, Rule, Stage, Step, Transition, TransitionsOptions, View } from './types';

const RULES: Rules = {
  default: 'string|boolean',
  rules: 'array',
  define: 'object',
  views: 'object',
  lock: 'boolean',
  images: 'boolean|function',
  timeout: 'number',
};

/** Animates the swap, and tells views which page comes and goes. */
export function transitions(options: TransitionsOptions = {}): Plugin {
  for (const name of Object.keys(options)) checkName(name, Object.keys(RULES), 'transitions', '', 'there is no option');
  checkOptions(options, RULES, 'transitions');
  return (session) => start(session, options);
}

export default transitions;

function start(session: Session, options: TransitionsOptions): () => void {
  const views = new Views(session, options.views);
  const runner = new Runner(session, options, views);
  bindKeys(session);
  session.on('connect', (page) => {
    views.markPage();
    views.call('onEnter', page);
    views.call('onEnterCompleted', page);
  });
  session.on('after-swap', () => views.markPage());
  session.on('popstate', widen);
  session.on('visit', (page, event) => {
    const isLockedOut = options.lock && runner.isRunning && event && page.type === 'visit';
    return !isLockedOut;
  });
  session.on('before-swap', () => {
    // An update must not take the copy of an old fragment for a second fragment.
    if (document.querySelector('.spx-old')) runner.interrupt();
  });
  return session.use('commit', (visit, next) => runner.commit(visit, next));
}
