import type { ApiOf, ConfigOf, Given, Spx } from './api';
import { assemble } from './assemble';
import { standInsFor } from './missing';
import type { Feature } from './session/feature';
import { checkValue } from './shared/options';

/** An `spx` with only these features. What belongs to another built-in one gets a message that names its import. */
export function createSpx<Features extends Feature>(
  features: readonly Features[],
): Spx<Given<ConfigOf<Features>>> & ApiOf<Features> {
  checkValue('features', features, { accepts: 'array', items: 'object' });
  const distinct = [...new Set(features.flatMap((feature) => [feature, ...(feature.needs ?? [])]))];
  return assemble([...distinct, ...standInsFor(distinct)]) as Spx<Given<ConfigOf<Features>>> & ApiOf<Features>;
}
