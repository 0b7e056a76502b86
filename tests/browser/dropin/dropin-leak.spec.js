/* global spx */
import { readFileSync } from 'node:fs';
import { serveUnedited } from '../../support/dropin.js';
import { heapData } from '../../support/heap.js';
import { expect, test } from '../../support/index.js';

const VISITS_PER_COLLECTION = 20;
const cached = (body) => ({ headers: { 'cache-control': 'max-age=3600' }, body });

const APP = `const rows = [...document.querySelectorAll('li')];
  let clicks = 0;
  $(() => $('li').on('click', () => clicks++));
  $(window).on('resize', () => rows.length);
  document.addEventListener('keydown', () => rows.length);
  setInterval(() => rows.length, 1000);
  new ResizeObserver(() => rows.length).observe(document.body);
  document.head.append(document.createElement('style'));
  document.body.append(document.createElement('div'));`;

test('1,000 visits under the drop-in do not grow the heap or the DOM @chromium', async ({
  site,
  tab,
  context,
}, info) => {
  test.setTimeout(600_000);
  const parts = (name) => ({
    head: '<script src="/jquery.js"></script><script type="module" src="/module.js" spx-eval="false"></script>',
    main: `<ul>${'<li>Row</li>'.repeat(20)}</ul><script>var settings = { page: '${name}' }</script>`,
    after: '<script src="/app.js"></script>',
  });
  serveUnedited(site, parts, {
    '/jquery.js': cached(readFileSync(new URL('../../../node_modules/jquery/dist/jquery.min.js', import.meta.url))),
    '/module.js': cached(`addEventListener('DOMContentLoaded', () => addEventListener('scroll', () => {}));`),
    '/app.js': cached(APP),
  });
  await tab.open('/a');

  const devtools = await context.newCDPSession(tab.page);
  const measureAfter = async (visits) => {
    for (let done = 0; done < visits; done += VISITS_PER_COLLECTION) {
      await tab.run(async (count) => {
        for (let visit = 0; visit < count; visit++) await spx.visit(visit % 2 ? '/c' : '/b');
      }, VISITS_PER_COLLECTION);
      await devtools.send('HeapProfiler.collectGarbage');
    }
    expect(await tab.evaluate(() => [window.settings.page, document.title])).toEqual(['c', 'c']);
    const heap = await heapData(devtools);
    const { nodes, jsEventListeners } = await devtools.send('Memory.getDOMCounters');
    return { heap, nodes, listeners: jsEventListeners };
  };
  // By then the record of history entries is full.
  const early = await measureAfter(120);
  const late = await measureAfter(880);
  info.annotations.push({ type: 'memory', description: JSON.stringify({ early, late }) });
  for (const key of ['heap', 'nodes', 'listeners']) expect.soft(late[key], key).toBeLessThan(early[key] * 1.1);
  expect(tab).toHaveStayed();
});
