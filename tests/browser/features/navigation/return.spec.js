// Coming back to the site's entries from another document.
import { expect, layout, spacer, test, twin } from '../../../support/index.js';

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
