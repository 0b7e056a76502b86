/* global spx */
import { createHash } from 'node:crypto';
import { APP, inHead, MODULE, onHeading, ready, serveUnedited, walk, walks, write } from '../../support/dropin.js';
import { expect, test } from '../../support/index.js';

const COUNTER = 'export let count = 0; export const add = () => ++count;';
const ONCE = ['a1', 'b1', 'c1', 'b1'];
const hashOf = (text) => `sha256-${createHash('sha256').update(text).digest('base64')}`;

walks('a module and its imports start afresh, and end with their page', {
  parts: { head: MODULE },
  files: {
    '/app.js': `import { add } from './counter.js'; let done; ${ready(`if (!done) ${write()}; done = true`)} ${onHeading(write('add()'))}`,
    '/counter.js': COUNTER,
  },
  click: 'h1',
  expected: ONCE,
});

walks('the tags, import() and classic scripts of a page share its one copy', {
  parts: {
    head: `<script type="module" src="/js/counter.js"></script><script type="module">import { add } from '/js/counter.js'; add()</script>`,
    after: '<script src="/js/classic.js"></script>',
  },
  files: {
    '/js/counter.js': `${COUNTER} export const again = () => import('./counter.js');`,
    '/js/classic.js': ready(
      `import('./counter.js').then(({ again }) => again()).then(({ count }) => ${write('document.title + count')})`,
    ),
  },
  expected: ONCE,
});

walks('modules that import each other keep their order and their live bindings', {
  parts: { head: MODULE },
  files: {
    '/app.js': `import { early, read } from './ring.js'; export function title() { return document.title }
      export let count = 0; count++; ${write('early + read()')}`,
    '/ring.js': `import { count, title } from './app.js'; export const early = title(), read = () => count;`,
  },
  // Firefox takes only one import map.
  handsOver: ['firefox'],
  expected: ONCE,
});

walks('the import map counts, also for import.meta.resolve', {
  parts: { head: `<script type="importmap">{ "imports": { "lib/": "/js/" } }</script>${MODULE}` },
  files: {
    '/app.js': `import { add } from 'lib/counter.js';
      ${write(`document.title + add() + new URL(import.meta.resolve('lib/x.js')).pathname`)}`,
    '/js/counter.js': COUNTER,
  },
  expected: ONCE.map((start) => `${start}/js/x.js`),
});

walks('a module finds its worker and its JSON', {
  parts: { head: '<script type="module" src="/js/app.js"></script>' },
  files: {
    '/js/app.js': `import data from './data.json' with { type: 'json' };
      const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
      worker.onmessage = (event) => ${write('event.data + ++data.count')};
      worker.postMessage(document.title);`,
    '/js/worker.js': 'onmessage = ({ data }) => postMessage(data)',
    '/js/data.json': '{ "count": 0 }',
  },
  expected: ONCE,
});

walks('a module that a script adds runs once on each page, and tells of it', {
  parts: { after: APP },
  files: {
    '/app.js': `document.head.append(Object.assign(document.createElement('script'), {
      type: 'module', src: '/added.js', onload: () => ${write('document.title + runs')} }));
      document.body.insertAdjacentHTML('beforeend', '<script type="module" async src="/inert.js"></script>');`,
    '/added.js': 'window.runs = (window.runs ?? 0) + 1',
    '/inert.js': write(`'!'`),
  },
  expected: ONCE,
});

walks('a file that is missing is an error of its tag, or of its import()', {
  parts: {
    head: `<script type="module" src="/app.js" onerror="window.failed = document.title"></script>
      <script type="module">import('/missing.js').catch((error) => ${write('failed + (error instanceof TypeError)')})</script>`,
  },
  files: { '/app.js': `import '/missing.js'` },
  expected: ['atrue', 'btrue', 'ctrue', 'btrue'],
});

walks('a policy with a nonce lets modules start afresh', {
  ...inHead(write(), '<script type="module" nonce="abc" src="/app.js"></script>'),
  site: { headers: { 'content-security-policy': "script-src 'self' 'nonce-abc'" } },
});

// Safari names the blob.
walks("a stack names the module's file and line @not-webkit", {
  ...inHead(`import.meta.url;\n${write(`/\\/app.js:\\d+/.exec(new Error().stack)`)}`, MODULE),
  expected: Array(4).fill('/app.js:2'),
});

for (const [kind, type, code] of [
  ['a module', 'module', write()],
  ['a script with a const', '', `const one = 1; ${write()}`],
]) {
  test(`the integrity of ${kind} is checked on each page`, async ({ site, tab }) => {
    const tag = (name) =>
      `<script type="${type}" src="/app.js" integrity="${hashOf(name === 'c' ? 'other' : code)}"></script>`;
    tab.allowErrors(/integrity/i);
    serveUnedited(site, (name) => ({ after: tag(name) }), {
      '/app.js': { headers: { 'cache-control': 'max-age=600' }, body: code },
    });
    expect(await walk(tab)).toEqual(['a', 'b', '', 'b']);
  });
}

test('the browser gets a new document once fifty pages have had modules', async ({ site, tab }) => {
  test.slow();
  serveUnedited(site, { head: MODULE }, { '/app.js': { headers: { 'cache-control': 'max-age=600' }, body: write() } });
  await tab.open('/a');
  for (let round = 0; round < 5; round++) {
    await tab.run(async () => {
      for (let visit = 0; visit < 10; visit++) await spx.visit(visit % 2 ? '/c' : '/b');
    });
  }
  expect(tab).toHaveStayed();
  await tab.click('#to-a');
  await tab.click('#to-b');
  await tab.click('#to-a');
  expect([tab.fullLoads, await tab.text('#out')]).toEqual([1, 'a']);
});

test('a site with neither modules, custom elements nor components loads no code for them', async ({ site, tab }) => {
  serveUnedited(site, { after: APP }, { '/app.js': write() });
  await walk(tab);
  const files = await tab.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  expect(files.join()).toContain('spx-pages');
  expect(files.join()).not.toMatch(/spx-(modules|elements|components|script-hints|early-display)/);
});
