// Coming back to the site's entries from another document.
import { expect, gate, layout, spacer, test, twin } from '../../../support/index.js';

const form = '<form method="post" action="/review"><input name="seats" value="3"><button id="send">Go</button></form>';

test('Back from another site shows the reply to a POST without posting again, and a reload asks with a GET', async ({
  site,
  other,
  tab,
}) => {
  other.serve({ '/': layout({ title: 'Away' }) });
  site.boot({ fragments: ['main'], forms: 'all' }).serve({
    '/a': layout({ main: form }),
    'GET /review': layout({ title: 'Empty', main: 'Nothing to review' }),
    'POST /review': ({ body }) =>
      layout({ title: 'Review', main: `${body} <a id="away" href="${other.origin}">Away</a>` }),
  });
  await tab.open('/a');
  await tab.click('#send');
  await tab.click('#away');
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/review', title: 'Review', text: 'seats=3 Away' });
  await tab.reload();
  expect(await tab.view()).toMatchObject({ title: 'Empty' });
  expect(site.hits('POST /review')).toHaveLength(1);
});

test(
  'Back from another site returns to where a visited page was left',
  twin(
    async ({ site, other, tab }) => {
      const menu = `<a id="b" href="/b">B</a> <a id="away" href="${other.origin}">Away</a>`;
      other.serve({ '/': layout({ title: 'Away' }) });
      site.serve({ '*': ({ path }) => layout({ title: path, menu, main: spacer(3000) }) });
      await tab.open('/a');
      await tab.scroll(700);
      await tab.click('#b');
      await tab.scroll(1386);
      await tab.click('#away');
      await tab.back();
      const there = await tab.view();
      await tab.back();
      return [there, await tab.view()];
    },
    { handsOver: true, expected: [{ scroll: 1386 }, { scroll: 700 }] },
  ),
);

test('Back to the top fills in a field that a script adds while a picture loads', async ({ site, tab }) => {
  const picture = gate();
  const script = `<script>window.addField = () => document.querySelector('#main').insertAdjacentHTML('beforeend', '<textarea id="late" style="height:2000px"></textarea>')</script>`;
  const menu = '<a id="away" href="/b">B</a>';
  const svg = { headers: { 'cache-control': 'no-store' }, body: '<svg xmlns="http://www.w3.org/2000/svg"/>' };
  site.serve({
    '/a': layout({ menu, head: script, main: '<img alt="">' }),
    '/b': layout({ menu, head: script }),
    '/slow.svg': { ...svg, gate: picture },
  });
  await tab.open('/a');
  await tab.evaluate(() => window.addField());
  await tab.evaluate(() => void (document.querySelector('#late').value = 'Mine'));
  await tab.click('#away');
  await tab.evaluate(
    () => void window.spx.on('after-swap', () => void (document.querySelector('img').src = '/slow.svg')),
  );
  await tab.back();
  await tab.evaluate(() => window.addField());
  await expect.poll(() => tab.fields()).toEqual({ late: 'Mine' });
  picture.open();
});
