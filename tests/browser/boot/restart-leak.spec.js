/* global spx */
import { serveUnedited } from '../../support/dropin.js';
import { heapData } from '../../support/heap.js';
import { expect, layout, test } from '../../support/index.js';

const RESTARTS = 20;
const head = '<script src="/app.js"></script>';
const files = { '/app.js': { headers: { 'cache-control': 'max-age=3600' }, body: '' } };

const entries = {
  'spx()': (site) => site.serve({ '*': layout({ head, main: '<form><input name="q"></form>' }), ...files }),
  'the drop-in': (site) => serveUnedited(site, { head }, files),
};

for (const [name, serve] of Object.entries(entries)) {
  test(`disconnect() and a restart leave nothing behind under ${name} @chromium`, async ({ site, tab, context }) => {
    test.setTimeout(180_000);
    serve(site);
    await tab.open('/a');
    const devtools = await context.newCDPSession(tab.page);
    const measure = async () => {
      await tab.run(async (count) => {
        for (let done = 0; done < count; done++) {
          spx.disconnect();
          await spx.connect()();
          await spx.visit(done % 2 ? '/c' : '/b', { history: 'replace' });
        }
      }, RESTARTS);
      for (let round = 0; round < 3; round++) await devtools.send('HeapProfiler.collectGarbage');
      const heap = await heapData(devtools);
      return { heap, ...(await devtools.send('Memory.getDOMCounters')) };
    };
    const early = await measure();
    const late = await measure();
    const eachRestart = (key) => (late[key] - early[key]) / RESTARTS;
    expect.soft(eachRestart('jsEventListeners'), 'listeners').toBeLessThan(0.5);
    expect.soft(eachRestart('documents'), 'documents').toBeLessThan(0.5);
    expect.soft(eachRestart('heap'), 'bytes').toBeLessThan(5000);
    expect(tab).toHaveStayed();
  });
}
