// Many rounds of changes by the server, the visitor and a script, in every way of updating.
import fc from 'fast-check';
import { defineGame } from '../../support/board-game.js';
import { expect, layout, test } from '../../support/index.js';

const GAMES = Number(process.env.GAMES ?? 16);
const seed = Number(process.env.SEED ?? 1);

const pick = fc.constantFrom;
const changes = (...names) => fc.array(fc.tuple(pick(...names), fc.nat(9), fc.nat(9), fc.nat(9)), { maxLength: 3 });
const round = fc.tuple(
  changes('type', 'tick', 'open', 'drag', 'wrapCard', 'wrapField', 'decorate', 'portal'),
  changes('add', 'remove', 'price', 'note', 'move'),
  pick('reload', 'hydrate', 'post', 'action', 'cancelled', 'append', 'row', 'visit'),
);

test.slow();

for (const identity of ['id', 'key', 'formset', 'link', 'text']) {
  test(`nothing is doubled, lost, moved or outdated among cards that are known by ${identity}`, async ({
    site,
    tab,
  }) => {
    site.serve({ '/': layout({ menu: '<s id="count" spx-sync></s>' }) }).boot(defineGame);
    await tab.open('/');
    const look = fc.record({ identity: pick(identity), tag: pick('li', 'div'), space: pick('', '\n') });
    const games = fc.sample(fc.tuple(look, fc.array(round, { minLength: 8, maxLength: 8 })), { seed, numRuns: GAMES });
    const faults = [];
    for (const game of games) faults.push((await tab.evaluate((given) => window.play(...given), game)) ?? []);
    const shortest = faults.flat().sort((a, b) => a.rounds.length - b.rounds.length);
    expect(shortest.slice(0, 2), `the shortest of ${shortest.length} failures with SEED=${seed}`).toEqual([]);
    expect(tab).toHaveStayed();
  });
}
