import { isSelector } from '../morph/fragments';
import { evaluation } from '../morph/resources';
import type { OptionSet } from '../session/options';
import type { Directives } from '../shared/directives';
import { optionError } from '../shared/options';

/** What a site may say about a script, to overrule the choice that we would make. */
export type Wish = 'rerun' | 'keep' | 'reload';

/** For each wish, a selector of the scripts that it is for. */
export type WishConfig = Record<`${Wish}Scripts`, string>;

const WISHES: Wish[] = ['reload', 'rerun', 'keep'];

export const WISH_OPTIONS: OptionSet<WishConfig> = {
  defaults: { rerunScripts: '', keepScripts: '', reloadScripts: '' },
  normalize(config) {
    for (const wish of WISHES) {
      const selector = config[`${wish}Scripts`];
      if (selector && !isSelector(selector)) throw optionError(`${wish}Scripts`, `a selector, not "${selector}"`);
    }
    return config;
  },
};

/** The script's own `spx-eval` outranks the options. */
export function wishOf(script: Element, config: WishConfig, directives: Directives): Wish | undefined {
  const written = evaluation(script, directives);
  if (written) return written === 'once' ? 'keep' : 'rerun';
  return WISHES.find((wish) => config[`${wish}Scripts`] && script.matches(config[`${wish}Scripts`]));
}
