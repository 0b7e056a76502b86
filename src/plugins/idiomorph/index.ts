import { Idiomorph } from 'idiomorph';
import type { Plugin } from '../../entries';
import { keepingFocus } from '../../morph/arrange';
import { checkOptions, type Rules } from '../../shared/options';
import { guardCallbacks, type IdiomorphOptions } from './options';
import { FragmentMorph } from './fragment';

export type { IdiomorphCallbacks, IdiomorphOptions } from './options';

const CALLBACK_RULES: Rules = Object.fromEntries(
  Object.keys(Idiomorph.defaults.callbacks).map((name) => [name, 'function']),
);
const RULES: Rules = {
  morphStyle: '"outerHTML"|"innerHTML"',
  ignoreActive: 'boolean',
  ignoreActiveValue: 'boolean',
  restoreFocus: 'boolean',
  callbacks: { accepts: 'object', keys: CALLBACK_RULES },
  head: 'object',
};

/** Makes idiomorph the engine for visits and updates. */
export function idiomorph(options: IdiomorphOptions = {}): Plugin {
  checkOptions(options, RULES, 'idiomorph');
  return (session) => {
    if (options.head)
      session.log.warn('idiomorph\'s "head" has no effect. The options "head" and "eval" of spx decide');
    session.morphWith((pairs, rules) => {
      const callbacks = guardCallbacks(options.callbacks, session.log);
      let roots: Element[] = [];
      const morph = (): void => {
        roots = pairs.map((pair) => new FragmentMorph(pair, rules, callbacks).run(options));
      };
      if (options.restoreFocus ?? Idiomorph.defaults.restoreFocus) keepingFocus(morph);
      else morph();
      return roots;
    });
  };
}

export default idiomorph;
