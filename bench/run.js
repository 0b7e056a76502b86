// npm run bench -- [--rounds 5] [--only visits,taps,platform,start,updates,mounts,scaling,size] [--write]
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { gzippedKb, measureStages } from '../scripts/builds.js';
import { launch } from '../tests/support/engines/chromium.js';
import { bundle, morphers, mounters, navigators, platformContenders, starters } from './contenders.js';
import { timeMounts, timeUpdates, timeVisits } from './measure.js';
import { linkTour, tours, updates } from './pages.js';
import { jobs, start, timeJob } from './platform.js';
import { chart, comparison, manualPage, mapValues, median, table, writeSection } from './report.js';

const OURS = 'spx-runtime';
const SIZE = 2000;
/** One round can be off by a third, so the manual takes no figure from fewer. */
const LEAST_ROUNDS = 5;
const { values: options } = parseArgs({
  options: { rounds: { type: 'string' }, only: { type: 'string' }, write: { type: 'boolean' } },
});
const rounds = Number(options.rounds ?? LEAST_ROUNDS);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error(`--rounds must be a count, not "${options.rounds}".`);
if (options.write && rounds < LEAST_ROUNDS) throw new Error(`--write needs at least ${LEAST_ROUNDS} rounds.`);

const medianOfEach = (samplesByRound) => samplesByRound.map(median);

/** The samples of each contender, round by round. They take turns, so that a noisy moment does not hit one alone. */
async function race(contenders, sample) {
  const boots = mapValues(contenders, (source) => (typeof source === 'string' ? bundle(source) : source));
  const samples = mapValues(contenders, () => []);
  for (let round = 0; round < rounds; round++) {
    for (const [name, boot] of Object.entries(boots)) samples[name].push(await sample(boot));
  }
  return samples;
}

async function raceTours(contenders, hovers) {
  const [first, complete] = [{}, {}];
  for (const [name, create] of Object.entries(tours)) {
    const tour = create();
    if (!tour) {
      console.log(`Left out: ${name}. Install Debian's python3.11-doc and postgresql-doc-15.`);
      continue;
    }
    const samples = await race(contenders, (boot) => timeVisits(browser, boot, tour, hovers));
    const timesTo = (end) => mapValues(samples, (all) => all.map((round) => median(round.map((each) => each[end]))));
    first[name] = timesTo('first');
    complete[name] = timesTo('complete');
  }
  return { first, complete };
}

async function raceJob(contenders, job) {
  const tour = tours['Catalogue, 50 tiles']();
  const samples = await race(contenders, (boot) => timeJob(job, tour, typeof boot === 'string' ? { boot } : boot));
  return mapValues(samples, medianOfEach);
}

/** Each section gives the Markdown that stands under its name in the manual. */
const sections = {
  async visits() {
    const { first, complete } = await raceTours(navigators, true);
    const picture = chart(
      'From click to first frame, after a hover',
      mapValues(first, (row) => mapValues(row, median)),
    );
    if (options.write) writeFileSync(new URL('benchmarks.svg', manualPage), picture);
    return `${comparison('First frame', first)}\n\n${comparison('Whole page laid out', complete)}`;
  },
  async taps() {
    // The bare swap fetches before any sign of intent, which no tap gives.
    const contenders = Object.fromEntries(Object.entries(navigators).filter(([name]) => name !== 'Bare swap'));
    return comparison('First frame', (await raceTours(contenders, false)).first);
  },
  async platform() {
    const rows = {};
    for (const [name, job] of Object.entries(jobs)) rows[name] = await raceJob(platformContenders, job);
    return comparison('Catalogue, 50 tiles', rows);
  },
  async start() {
    return comparison('Slow phone', { 'First component': await raceJob(starters, start) });
  },
  async updates() {
    const rows = {};
    for (const [name, row] of Object.entries(updates)) {
      rows[name] = mapValues(await race(morphers, (boot) => timeUpdates(browser, boot, row, SIZE)), medianOfEach);
    }
    return comparison('2,000 rows', rows);
  },
  async mounts() {
    return comparison('Mounting', {
      '2,000 components': mapValues(await race(mounters, (boot) => timeMounts(browser, boot, SIZE)), medianOfEach),
    });
  },
  async scaling() {
    const row = updates['Few cells changed'];
    const works = {
      'Rows updated': [morphers, (boot, size) => timeUpdates(browser, boot, row, size)],
      'Components mounted': [mounters, (boot, size) => timeMounts(browser, boot, size)],
      'Links on a visited page': [
        navigators,
        async (boot, size) => (await timeVisits(browser, boot, linkTour(size), true)).map((each) => each.complete),
      ],
    };
    const rows = {};
    for (const [name, [contenders, sample]] of Object.entries(works)) {
      const time = async (size) =>
        median((await race({ [OURS]: contenders[OURS] }, (boot) => sample(boot, size)))[OURS].flat());
      const [few, many] = [await time(1000), await time(10_000)];
      rows[name] = { '1,000': Math.round(few), '10,000': Math.round(many), Ratio: (many / few).toFixed(1) };
    }
    return table('Work', rows, String);
  },
  async size() {
    const peers = ['Turbo + Stimulus', 'swup + Stimulus'].map((name) => [
      name,
      { kb: gzippedKb(bundle(navigators[name])) },
    ]);
    const rows = mapValues({ ...measureStages(), ...Object.fromEntries(peers) }, ({ kb }) => ({ 'KB, gzip': kb }));
    return table('Minified', rows, (kb) => kb.toFixed(1));
  },
  machine: () => `Measured in Chromium ${version} on ${cpus().length} cores (${cpus()[0].model.trim()}), with no GPU.`,
};

const names = options.only?.split(',') ?? Object.keys(sections);
const unknown = names.find((name) => !(name in sections));
if (unknown) throw new Error(`There is no section "${unknown}". There are: ${Object.keys(sections).join(', ')}.`);

const { browser, version } = await launch();
for (const name of names) {
  const markdown = await sections[name]();
  console.log(`\n${name}\n\n${markdown}`);
  if (options.write) await writeSection(name, markdown);
}
await browser.close();
