// Frames, streams and actions work by their directives alone, however late their file comes, and in a smaller build.
import { expect, layout, test } from '../../../support/index.js';
import { action } from '../../../support/push.js';

const out = (text) => `<p id="out">${text}</p>`;
const post = (more, inner = '<button id="go">Go</button>') =>
  `<form method="post" action="/do" ${more}>${inner}</form>`;
const click = (page) => page.click('#go', { noWaitAfter: true });
const type = (page) => page.fill('#go', 'x').then(() => page.press('#go', 'Tab'));
const FIELD = '<input id="go" name="q">';

const CASES = {
  'a link in a frame': [`<div id="f" spx-frame><a id="go" href="/do">Go</a>${out('Old')}</div>`, click],
  'a form in a modal': [`<dialog id="f" spx-modal open>${post('')}${out('Old')}</dialog>`, click],
  'a link to a frame': [`<a id="go" href="/do" spx-target="f">Go</a><div id="f" spx-frame>${out('Old')}</div>`, click],
  'spx-method': [`<a id="go" href="/do" spx-method="put" spx-hydrate="#out">Go</a>${out('Old')}`, click],
  'spx-map on a submit button': [
    post('', '<button id="go" spx-fetch="/do" spx-map="#out">Go</button>') + out(''),
    click,
  ],
  'spx-submit': [post('spx-submit spx-hydrate="#out"', FIELD) + out('Old'), type],
  'spx-validate': [post('spx-validate="#out"', FIELD) + out('Old'), type],
  'data-turbo-stream': [`<a id="go" href="/message" data-turbo-stream>Go</a>${out('Old')}`, click],
  'a form beside a stream': [
    `<i spx-stream="/events"></i>${post('spx-form').replace('/do', '/message')}${out('')}`,
    click,
  ],
};

function serve(site, main) {
  site.serve({
    '/': layout({ main }),
    '/do': layout({ main: `<h1>Another page</h1><div id="f">${out('New')}</div>` }),
    '/events': { status: 204 },
    '/message': ({ headers }) =>
      headers.accept.includes('turbo-stream')
        ? { type: 'text/vnd.turbo-stream.html', body: action('update', 'out', 'New') }
        : layout({ main: 'Another page' }),
  });
}

for (const [what, [main, act]] of Object.entries(CASES)) {
  test(`${what} waits for its file, and then happens once @chromium`, async ({ site, page }) => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route(/\/spx-(frames|streams|actions)-\w{8}\.js$/, (route) => released.then(() => route.continue()));
    serve(site, main);
    await page.goto(site.url('/'));
    await page.waitForFunction(() => window.spx);
    await act(page);
    release();
    await expect(page.locator('#out')).toHaveText('New');
    await expect(page.locator('h1')).toHaveCount(0);
    expect([page.url(), site.log.filter((line) => /do|message/.test(line)).length]).toEqual([site.url('/'), 1]);
  });
}

for (const [name, features, main] of [
  ['frames', 'framing, forms, update', CASES['a link in a frame'][0]],
  ['streams', 'forms, patch, update', post('spx-form').replace('/do', '/message') + out('')],
  ['actions', 'forms, update', `<a id="go" href="/do" spx-map="append #out">Go</a>${out('')}`],
]) {
  test(`the ${name} plugin works in a build with only ${features}`, async ({ site, tab }) => {
    site.boot(`import { createSpx, ${features} } from '/_spx/core.js'; import plugin from '/_spx/${name}.js';
      window.spx = createSpx([${features}]);
      window.spx({ fragments: ['main'], plugins: [plugin()] });`);
    serve(site, main);
    await tab.open('/');
    await tab.click('#go');
    expect([await tab.text('#out'), (await tab.view()).url, tab.warnings]).toEqual(['New', '/', []]);
  });
}
