// The rows of a long list are read after the visit, from a copy. Each instance must still find its record.
/* global spx */
import { expect, layout, test } from '../../support/index.js';

const menu = '<a id="list" href="/list">List</a> <a id="away" href="/away">Away</a>';
const words = Array.from({ length: 26 }, (_, i) => `Lot ${String.fromCharCode(65 + i)}`);
const boot = (spx, fragments = ['main']) => {
  class Lot extends spx.Component {
    static define = { name: 'lot' };
    onmount() {
      // Only the copy has the words that tell the rows apart.
      this.sent = this.view.textContent;
      this.view.textContent = 'Bid';
    }
  }
  spx({ fragments, components: { Lot } });
};

const itemsOf = (lots) => lots.map((lot) => `<li spx-component="lot">${lot}</li>`).join('');
const listOf = (lots) => layout({ menu, main: `<ul>${itemsOf(lots)}</ul>` });

/** Visits the list and marks the instance of "Lot C". The server has the `later` lots from then on. */
async function markOne(site, tab, later) {
  site.boot(boot).serve({ '/away': layout({ menu }), '/list': [listOf(words), listOf(later)] });
  await tab.open('/away');
  await tab.click('#list');
  await tab.evaluate(() => void (spx.live()[2].isMine = true));
}

async function returnAfresh(tab) {
  await tab.click('#away');
  await tab.run(() => void spx.clear());
  await tab.click('#list');
}

const marked = (tab) => tab.evaluate(() => spx.live().flatMap(({ isMine, sent }, i) => (isMine ? [i, sent] : [])));

test('Back to the same list finds each instance, time and again', async ({ site, tab }) => {
  await markOne(site, tab, words);
  for (let round = 0; round < 2; round++) {
    await tab.click('#away');
    await tab.back();
    expect(await marked(tab)).toEqual([2, 'Lot C']);
  }
});

for (const [change, later, wanted] of [
  ['is sorted', words.toReversed(), [23, 'Lot C']],
  ['has a new first row', ['Lot New', ...words], [3, 'Lot C']],
  ['has lost the record', words.with(2, 'Lot New'), []],
]) {
  test(`a return to a list that ${change} finds the instance by its record`, async ({ site, tab }) => {
    await markOne(site, tab, later);
    await returnAfresh(tab);
    expect(await marked(tab)).toEqual(wanted);
  });
}

test('a list that is left before its first frame is read all the same', async ({ site, tab }) => {
  site.boot(boot).serve({ '/away': layout({ menu }), '/list': [listOf(words), listOf(words.toReversed())] });
  await tab.open('/away');
  await tab.run(async () => {
    const { requestAnimationFrame } = window;
    window.requestAnimationFrame = () => 0;
    await spx.visit('/list');
    window.requestAnimationFrame = requestAnimationFrame;
    spx.live()[2].isMine = true;
  });
  await returnAfresh(tab);
  expect(await marked(tab)).toEqual([23, 'Lot C']);
});

test('the same list in the form of another record gets new instances', async ({ site, tab }) => {
  let order = 41;
  const page = (key, list) =>
    layout({ menu, main: `<form method="post"><p id="key">${key}</p><ul id="lots">${list}</ul></form>` });
  site.boot(boot, ['key', 'lots']).serve({
    '/away': page('', ''),
    '/list': () => page(`<input type="hidden" name="order_id" value="${order}">`, itemsOf(words)),
  });
  await tab.open('/away');
  await tab.click('#list');
  await tab.evaluate(() => void (spx.live()[2].isMine = true));
  order = 42;
  await returnAfresh(tab);
  expect([await tab.evaluate(() => spx.live().length), await marked(tab)]).toEqual([26, []]);
});
