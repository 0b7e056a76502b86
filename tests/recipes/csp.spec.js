import { expect, layout, test } from '../support/index.js';
import { bundled, codeUnder } from './support/recipe.js';

const code = (heading) => codeUnder('csp', heading);
const headersOf = (line) => Object.fromEntries([line.trim().split(': ')]);
const menu = '<a href="/b">B</a>';

test("a later page's script runs with its own nonce, and not without", async ({ site, tab }) => {
  const [header, tag] = code('CSP and Trusted Types');
  const pageWith = (nonce, main) => ({
    headers: headersOf(header.replaceAll('r4nd0m', nonce)),
    body: layout({ head: tag.replace('r4nd0m', nonce), menu, main }),
  });
  site.boot(false).serve({
    '/main.js': await bundled(`import spx from 'spx-runtime'; spx({ fragments: ['main'] });`),
    '/a': pageWith('first', ''),
    '/b': pageWith(
      'second',
      '<script nonce="second">document.title += " own"</script><script>document.title += " other"</script>',
    ),
  });
  await tab.open('/a');
  await tab.click('a');
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'Page own' });
  expect(tab).toHaveStayed();
});

test('a visit works under Trusted Types', async ({ site, tab }) => {
  const [header, start] = code('Trusted Types');
  const pageWith = (main) => ({ headers: headersOf(header), body: layout({ menu, main }) });
  site.boot(start).serve({ '/a': pageWith(''), '/b': pageWith('<script>document.title = "B"</script>') });
  await tab.open('/a');
  await tab.click('a');
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'B' });
  expect(tab).toHaveStayed();
});

test("attributes in users' content are not read", async ({ site, tab }) => {
  const content = code('Content from users')[0].replace('…', '<a href="/b" spx-target="#menu">B</a>');
  site.serve({ '/a': layout({ menu: 'Menu', main: content }), '/b': layout({ menu: 'Other', main: 'Bee' }) });
  await tab.open('/a');
  await tab.click('a');
  expect([await tab.text('#menu'), await tab.text('#main')]).toEqual(['Menu', 'Bee']);
});
