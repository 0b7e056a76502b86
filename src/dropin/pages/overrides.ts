import { evaluation } from '../../morph/resources';
import type { Directives } from '../../shared/directives';
import type { OverrideConfig } from '../boot/early';

/** What a site may say about a script. `rerun` is what happens anyway, so it only makes an exception to `keep`. */
export type Override = 'rerun' | 'keep' | 'reload';

const OVERRIDES: Override[] = ['reload', 'rerun', 'keep'];

/** The script's own `spx-eval` outranks the options. */
export function overrideOf(script: Element, config: OverrideConfig, directives: Directives): Override | undefined {
  const written = evaluation(script, directives);
  if (written) return written === 'once' ? 'keep' : 'rerun';
  return OVERRIDES.find((override) => config[`${override}Scripts`] && script.matches(config[`${override}Scripts`]));
}
