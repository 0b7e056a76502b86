// Fails where a build has grown past its guard.
import { gzippedSize, readBuilds } from './builds.js';
import { stop } from './install.js';

/** In KB. A `guard` only keeps a build that is above its `limit` from growing further. */
const SIZES = {
  'dist/components.min.js': { limit: 10 },
  'createSpx([])': { limit: 27, guard: 30.5 },
  'dist/spx.lite.min.js': { limit: 35, guard: 47.5 },
  'dist/spx.min.js': { limit: 48, guard: 83 },
};

const builds = await readBuilds();
const excesses = Object.entries(SIZES).flatMap(([name, { limit, guard = limit }]) => {
  const size = gzippedSize(builds[name]) / 1024;
  console.log(`${name} is ${size.toFixed(1)} KB gzipped, ${size > limit ? 'OVER' : 'within'} its limit of ${limit}.`);
  return size > guard ? `${name} has grown past ${guard} KB.` : [];
});
if (excesses.length) stop(excesses.join('\n'));
