import express4 from 'express4';
import express5 from 'express5';
import methodOverride from 'method-override';
import { layout, twin } from '../../support/index.js';
import { loadEntry } from './server-site/apps.js';
import { expect, startSite, test } from './server-site/index.js';

const start = layout({ title: 'A', main: '<a id="go" href="/b">B</a>' });

/** Follows a link to `page`, which the server cuts for a client that names its fragments. */
async function visitCut({ site, tab, library }, page) {
  const { cutPage } = await loadEntry();
  let cut;
  site.serve({
    '/a': start,
    '/b': ({ headers }) => {
      const selectors = headers['x-spx-fragments']?.split(',').map(decodeURIComponent) ?? [];
      cut = cutPage(Buffer.from(page), selectors);
      return cut ? Buffer.from(cut).toString() : page;
    },
  });
  await tab.open('/a');
  await tab.click('#go');
  expect(cut !== undefined).toBe(library);
}

for (const [name, parts, text] of [
  ['a range', { main: '<?start name="a">Loading<?end>', after: '<hr><template for="a">Late</template>' }, 'Late'],
  [
    'a patch of a patch',
    {
      main: '<?marker name="a">',
      after: '<template for="a">One <?marker name="b"></template><hr><template for="b">two</template>',
    },
    'One two',
  ],
  [
    'a marker of the same name before the fragment',
    {
      menu: '<hr><?marker name="a">',
      main: '<?marker name="a">',
      after: '<template for="a">For the menu</template><template for="a">For main</template>',
    },
    'For main',
  ],
  [
    'a patch that is out of scope',
    { main: '<?start name="a">Loading<?end>', after: '<div><hr><template for="a">Late</template></div>' },
    'Loading',
  ],
]) {
  test(
    `a page that streams out of order is the same when cut: ${name} @chromium`,
    twin(
      async (stage) => {
        await visitCut(stage, layout({ title: 'B', ...parts }));
        return { text: await stage.tab.text('#main') };
      },
      { expected: { text } },
    ),
  );
}

test(
  'a noscript in a template or a shadow root holds its markup as text',
  twin(
    async (stage) => {
      const noscript = '<noscript></template><p id="main">no</p></noscript>';
      const main = `<template id="outer">${noscript}<template>${noscript}</template></template>
        <div id="host"><template shadowrootmode="open">${noscript}</template></div>`;
      await visitCut(stage, layout({ title: 'B', menu: `<template>${noscript}</template>`, main }));
      return stage.tab.evaluate(() => {
        const { content } = document.getElementById('outer');
        const roots = [content, content.lastChild.content, document.getElementById('host').shadowRoot];
        return roots.map((root) => root.firstChild.textContent);
      });
    },
    { expected: Array(3).fill('</template><p id="main">no</p>') },
  ),
);

for (const [framework, express] of Object.entries({ 'Express 4': express4, 'Express 5': express5 })) {
  test(`${framework}: method-override reads an spx-method link as the manual says`, async ({ tab, own }) => {
    const boot = `
      import spx from '/_spx/index.js';
      import { actions } from '/_spx/actions.js';
      spx({ fragments: ['main'], plugins: [actions()] });`;
    const page = (main) => layout({ head: '<script type="module" src="/boot.js"></script>', main });
    const app = express();
    app.use(express.urlencoded({ extended: false }));
    app.use(methodOverride((req) => req.body?._method));
    app.get('/a', (req, res) => res.send(page('<a id="go" href="/posts/7" spx-method="delete">Delete</a>')));
    app.all('/posts/7', (req, res) => res.send(page(`${req.originalMethod} as ${req.method}`)));

    const site = await own(startSite(framework, { boot, app }));
    await tab.open(`${site.origin}/a`);
    await tab.click('#go');
    await expect.poll(() => tab.text('#main')).toBe('POST as DELETE');
    expect(tab).toHaveStayed();
  });
}
