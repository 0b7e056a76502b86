// Fails where a build has outgrown its ceiling. The stages' own, lower limits are in size.js.
import { measureStages } from './builds.js';

const CEILINGS_KB = { 'Components alone': 12, 'Main entry, after a first visit': 83 };

const stages = measureStages();
for (const [name, ceiling] of Object.entries(CEILINGS_KB)) {
  const { kb } = stages[name];
  console.log(`${name}: ${kb.toFixed(1)} KB gzipped, ${kb > ceiling ? 'OVER' : 'within'} its ceiling of ${ceiling}`);
  if (kb > ceiling) process.exitCode = 1;
}
