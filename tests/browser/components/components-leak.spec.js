/* global spx */
import { heapData } from '../../support/heap.js';
import { expect, layout, test } from '../../support/index.js';

const VISITS_PER_COLLECTION = 10;

/** Every other card has an id that no other page uses. */
const card = (page, index) => `
  <li spx-component="card" spx-card:price="${page + index}" ${index % 2 ? `id="card-${page}-${index}"` : ''}
    spx@window:resize="card.add">
    <b spx-node="card.total" spx-bind="card.price"></b><button spx@click="card.add">Add</button>
  </li>`;

test('1,000 visits do not grow the heap or the DOM @chromium', async ({ site, tab, context }, info) => {
  test.setTimeout(360_000);
  site.serve({
    '*': ({ path }) => {
      const cards = Array.from({ length: 100 }, (_, index) => card(Number(path.slice(1)), index));
      return layout({ main: `<ul>${cards.join('')}</ul>` });
    },
  });
  site.boot((spx) => {
    class Card extends spx.Component({ nodes: ['total'], state: { price: 0 } }) {
      onmount() {
        document.addEventListener('keydown', () => this.add(), { signal: this.signal });
        this.totalNode.title = 'Total';
      }
      add() {
        this.state.price++;
      }
    }
    spx.register(Card);
    spx({ fragments: ['main'], maxCache: 0.2 });
  });
  await tab.open('/0');

  const devtools = await context.newCDPSession(tab.page);
  const measureAfter = async (from, to) => {
    // A WeakMap's table keeps the room that its dead keys took, so its size would depend on when V8 chose to collect.
    for (let first = from; first <= to; first += VISITS_PER_COLLECTION) {
      await tab.run(
        async (first, count) => {
          for (let page = first; page < first + count; page++) await spx.visit(`/${page}`);
        },
        first,
        VISITS_PER_COLLECTION,
      );
      await devtools.send('HeapProfiler.collectGarbage');
    }
    expect(await tab.evaluate(() => [location.pathname, spx.live().length])).toEqual([`/${to}`, 100]);
    for (let round = 0; round < 3; round++) await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize } = await devtools.send('Runtime.getHeapUsage');
    const { nodes, jsEventListeners } = await devtools.send('Memory.getDOMCounters');
    return { heapWithCode: usedSize, heap: await heapData(devtools), nodes, listeners: jsEventListeners };
  };
  const early = await measureAfter(1, 100);
  const late = await measureAfter(101, 1000);
  info.annotations.push({ type: 'memory', description: JSON.stringify({ early, late }) });
  for (const key of ['heap', 'nodes', 'listeners']) expect.soft(late[key], key).toBeLessThan(early[key] * 1.1);
  expect(tab).toHaveStayed();
});
