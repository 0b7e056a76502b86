import { evaluation } from '../morph/resources';
import type { Directives } from '../shared/directives';
import { optionError, type OptionSet } from '../shared/options';
import { isSelector } from '../shared/selectors';

/** What a site may say about a script, to overrule the choice that we would make. */
export type Override = 'rerun' | 'keep' | 'reload';

/** For each override, a selector of the scripts that it is for. */
export type OverrideConfig = Record<`${Override}Scripts`, string>;

const OVERRIDES: Override[] = ['reload', 'rerun', 'keep'];

export const OVERRIDE_OPTIONS: OptionSet<OverrideConfig> = {
  defaults: { rerunScripts: '', keepScripts: '', reloadScripts: '' },
  normalize(config) {
    for (const override of OVERRIDES) {
      const selector = config[`${override}Scripts`];
      if (selector && !isSelector(selector)) throw optionError(`${override}Scripts`, `a selector, not "${selector}"`);
    }
    return config;
  },
};

/** The script's own `spx-eval` outranks the options. */
export function overrideOf(script: Element, config: OverrideConfig, directives: Directives): Override | undefined {
  const written = evaluation(script, directives);
  if (written) return written === 'once' ? 'keep' : 'rerun';
  return OVERRIDES.find((override) => config[`${override}Scripts`] && script.matches(config[`${override}Scripts`]));
}
