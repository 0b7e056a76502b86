// Fails where a stage is larger than its limit.
import { measureStages } from './builds.js';

const LIMITS_KB = {
  'Main entry, before the first mount': 16,
  'Main entry, after a first visit': 60,
  'Drop-in, blocking the page': 12,
  'Drop-in, after a first visit': 80,
};

const stages = measureStages();
for (const [name, limit] of Object.entries(LIMITS_KB)) {
  const { kb, files } = stages[name];
  const isOver = kb > limit;
  console.log(`${name}: ${kb.toFixed(1)} KB gzipped, ${isOver ? 'OVER' : 'within'} ${limit} (${files.join(', ')})`);
  if (isOver) process.exitCode = 1;
}
