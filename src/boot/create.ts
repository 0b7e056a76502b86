import { FEATURES } from '../features/list';
import { answers } from '../features/navigation/answers';
import { doubleClicks } from '../features/navigation/double-clicks';
import { refresh } from '../features/navigation/refresh';
import { startKernel, type Feature } from '../session';
import { checkValue } from '../shared/options';
import type { ApiOf, ConfigOf, Given, Spx } from './api';
import { assemble } from './spx';
import { standInFor } from './stand-ins';

/** An `spx` with only these features. What belongs to another built-in one gets a message that names its import. */
export function createSpx<Features extends Feature>(
  chosen: readonly Features[],
): Spx<Given<ConfigOf<Features>>> & ApiOf<Features> {
  checkValue('features', chosen, { accepts: 'array', items: 'object' });
  const given = new Map<string, Feature>(
    [answers, doubleClicks, refresh, ...chosen].map((feature) => [feature.name, feature]),
  );
  const builtIn = FEATURES.map((listed) => given.get(listed.name) ?? standInFor(listed));
  const features = [...new Set([...builtIn, ...given.values()])];
  return assemble({ features, loadNavigation: async () => ({ startKernel }) }) as Spx<Given<ConfigOf<Features>>> &
    ApiOf<Features>;
}
