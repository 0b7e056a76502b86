import { expect, layout, test } from '../../../support/index.js';

test('spx-target-error="false" leaves the page as it is on an error status', async ({ site, tab }) => {
  site.serve({
    '/a': layout({
      main: `<div spx-target-error="False"><a id="link" href="/broken">1</a> <a id="fine" href="/fine">2</a>
        <a id="shown" href="/broken" spx-target-error="true">3</a></div>
        <form method="post" action="/broken" spx-hydrate spx-target-error="false"><input name="v"></form>`,
    }),
    '/broken': { status: 500, body: layout({ main: 'Broken' }) },
    '/fine': layout({ main: 'Fine' }),
  });
  await tab.open('/a');
  await tab.evaluate(() => {
    window.seen = [];
    window.spx.on('error', (page) => void window.seen.push(page.status));
    window.spx.on('end', (page, outcome) => void window.seen.push(outcome));
  });
  await tab.type('input', 'mine');
  await tab.press('Enter');
  await tab.click('#link');
  await tab.run(() => window.spx.visit('/broken', { targetError: false }).then(Boolean));
  expect([(await tab.view()).url, await tab.fields()]).toEqual(['/a', { v: 'mine' }]);
  expect(await tab.evaluate(() => window.seen)).toEqual([500, 'failed', 500, 'failed', 500, 'failed']);
  await tab.click('#fine');
  expect((await tab.view()).text).toBe('Fine');
  await tab.back();
  await tab.click('#shown');
  expect((await tab.view()).text).toBe('Broken');
  expect(tab).toHaveStayed();
});
