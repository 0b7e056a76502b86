// The built files find one another wherever they are served from, and under a strict policy.
import { browserFiles, expect, layout, test } from '../../support/index.js';

const START = `spx({ fragments: ['main'], forms: 'all', trustedTypes: 'spx' });`;

/** Each gives the tags that start the library from `folder`. */
const entries = {
  'spx.min.js': (folder, nonce) =>
    `<script type="module" ${nonce}>import spx from '${folder}spx.min.js'; ${START}</script>`,
  'spx.compat.min.js': (folder, nonce) =>
    `<script type="module" ${nonce}>import spx from '${folder}spx.compat.min.js'; ${START}</script>`,
  'spx.global.js': (folder, nonce) =>
    `<script ${nonce} src="${folder}spx.global.js"></script><script ${nonce}>${START}</script>`,
  'spx.dropin.js': (folder, nonce) =>
    `<script ${nonce} src="${folder}spx.dropin.js" data-options="forms: 'all', trustedTypes: 'spx'"></script>`,
};

const NONCE = `script-src 'nonce-abc'`;
const settings = {
  'from another origin': { isElsewhere: true },
  'from another origin under a nonce': { isElsewhere: true, policy: NONCE },
  'under a nonce': { policy: NONCE },
  'under strict-dynamic': { policy: `${NONCE} 'strict-dynamic'` },
  'under Trusted Types': { policy: `${NONCE}; require-trusted-types-for 'script'; trusted-types spx` },
};

const FORM = '<form method="post" action="/save" spx-confirm="Sure?"><button>Save</button></form>';

async function serve({ site, other }, tags, { isElsewhere, policy } = {}) {
  const host = isElsewhere ? other : site;
  const open = { 'access-control-allow-origin': '*' };
  for (const [path, reply] of Object.entries(await browserFiles('/assets/spx/'))) {
    host.serve({ [path]: () => ({ ...reply(), headers: open }) });
  }
  const head = tags(host.url('/assets/spx/'), policy ? 'nonce="abc"' : '');
  const headers = policy && { 'content-security-policy': policy };
  const page = (main) => ({ headers, body: layout({ head, main }) });
  site.boot(false).serve({ '/a': page('<a id="go" href="/b">B</a>'), '/b': page(FORM), 'POST /save': page('Saved') });
  return host;
}

const laterFiles = (host) =>
  host.requests.flatMap(({ path }) => /\/spx-([a-z-]+)-[\da-f]{8}\.js$/.exec(path)?.[1] ?? []);

for (const [entry, tags] of Object.entries(entries)) {
  for (const [where, setting] of Object.entries(settings)) {
    test(`${entry} loads its later files ${where}`, async ({ stage, site, tab }) => {
      const host = await serve(stage, tags, setting);
      await tab.open('/a');
      expect(laterFiles(host)).toContain('navigation');
      expect(laterFiles(host)).not.toContain('actions');
      await tab.click('#go');
      await tab.click('button');
      await expect.poll(() => tab.text('#main')).toBe('Saved');
      expect(laterFiles(host)).toContain('actions');
      expect([tab.dialogs, site.hits('POST /save').length, tab.warnings]).toEqual([['Sure?'], 1, []]);
      expect(tab).toHaveStayed();
    });
  }

  test(`${entry} asks for its navigation at low priority @chromium`, async ({ stage, tab, page, context }) => {
    await serve(stage, tags);
    const devtools = await context.newCDPSession(page);
    const priorities = [];
    devtools.on('Network.requestWillBeSent', ({ request }) => {
      if (request.url.includes('/spx-navigation-')) priorities.push(request.initialPriority);
    });
    await devtools.send('Network.enable');
    await tab.open('/a');
    expect(priorities).toEqual(['Low']);
  });
}
