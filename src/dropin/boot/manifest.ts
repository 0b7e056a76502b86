import type { Feature } from '../../session';
import type { OptionSet } from '../../shared/options';
import { checkSelectors } from '../../shared/selectors';
import type { Early, OverrideConfig } from './early';

const OPTIONS: OptionSet<OverrideConfig> = {
  defaults: { rerunScripts: '', keepScripts: '', reloadScripts: '' },
  normalize(config) {
    checkSelectors(Object.fromEntries(Object.entries(config).filter(([, selector]) => selector)));
    return config;
  },
};

/** The features that give each page's scripts what a full load would. The first comes along with the kernel. */
export function scriptFeatures(early: Early): Feature[] {
  const begin = (): Early => early;
  return [
    { name: 'dropIn', ...OPTIONS, begin, isWanted: () => true, load: () => import('../pages') },
    { name: 'freshModules', begin, signs: 'script[type=module]', load: () => import('../pages/modules') },
    {
      name: 'freshElements',
      begin,
      isWanted: () => early.patches.definitions.byName.size,
      load: () => import('../pages/elements'),
    },
  ];
}
