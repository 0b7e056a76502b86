import { createHash } from 'node:crypto';
import { expect, layout, test, twin } from '../../../support/index.js';

const menu = ['a', 'b', 'c'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`).join(' ');
const code = (name) => `(window.ran ??= []).push('${name}');`;
const inline = (name, more = '') => `<script ${more}>${code(name)}</script>`;
const external = (name, more = '') => `<script src="/${name}.js" ${more}></script>`;
const files = { '*': ({ path }) => (path.endsWith('.js') ? code(path.slice(1, -3)) : { status: 404 }) };
const under = (policy, parts) => ({ headers: { 'content-security-policy': policy }, body: layout({ menu, ...parts }) });
const strict = (nonce) => `default-src 'self'; script-src 'nonce-${nonce}'; style-src 'self' 'nonce-${nonce}'`;
const ran = (tab) => tab.evaluate(() => window.ran?.splice(0) ?? []);
const order = (tab) => tab.evaluate(() => getComputedStyle(document.querySelector('main')).order);

async function visit({ site, tab }, routes) {
  site.serve({ ...files, ...routes });
  await tab.open('/a');
  await ran(tab);
  await tab.click('#b');
  return ran(tab);
}

function countViolations(tab) {
  return tab.evaluate(() => {
    window.violations = [];
    addEventListener('securitypolicyviolation', (event) => window.violations.push(event.violatedDirective));
  });
}

test('under a strict policy with a nonce per response, scripts and styles work and nothing is reported', async ({
  site,
  tab,
}) => {
  const page = (name, n) => {
    const nonce = `nonce="${name}0+/="`;
    return under(strict(`${name}0+/=`), {
      head: `${inline('shared', nonce)}<style ${nonce}>main { order: ${n} }</style>${external(`head-${name}`, nonce)}`,
      main: inline(name, nonce) + inline(`module-${name}`, `type="module" ${nonce}`),
    });
  };
  site.boot({ fragments: ['main'], progress: { threshold: 0 } });
  site.serve({ ...files, '/a': page('a', 1), '/b': { ...page('b', 2), delay: 50 }, '/c': page('c', 3) });
  await tab.open('/a');
  await countViolations(tab);
  await ran(tab);
  const seen = [];
  for (const step of [() => tab.click('#b'), () => tab.click('#c'), () => tab.go(-2)]) {
    await step();
    seen.push([...(await ran(tab)), await order(tab)].join(' '));
  }
  expect(seen).toEqual(['head-b b module-b 2', 'head-c c module-c 3', 'a module-a 1']);
  expect(tab).toHaveStayed();
  expect(await tab.evaluate(() => window.violations)).toEqual([]);
  expect(await tab.evaluate(() => document.documentElement.outerHTML), 'the live nonce is hidden').not.toContain(
    'a0+/=',
  );
});

test(
  "a script or style with no nonce, a wrong one or the first page's is refused",
  twin(
    async (stage) => {
      const scripts = ['', 'nonce="wrong"', 'nonce="first"', 'nonce=""', 'nonce="second"'].map(
        (nonce, i) =>
          `${inline(`inline-${i}`, nonce)}${external(`file-${i}`, nonce)}<style ${nonce}>main { --s${i}: ${i} }</style>`,
      );
      const main = `${scripts.join('')}<img src="/gone" onerror="${code('handler')}"><svg>${inline('svg')}</svg>`;
      const found = await visit(stage, { '/a': under(strict('first')), '/b': under(strict('second'), { main }) });
      const styles = await stage.tab.evaluate(() =>
        [0, 1, 2, 3, 4]
          .map((i) => getComputedStyle(document.querySelector('main')).getPropertyValue(`--s${i}`))
          .join(''),
      );
      return { found, styles };
    },
    { expected: { found: ['inline-4', 'file-4'], styles: '4' } },
  ),
);

test(
  "'strict-dynamic' does not vouch for a script in the reply that has no nonce",
  twin(
    (stage) => {
      const policy = (nonce) => `script-src 'nonce-${nonce}' 'strict-dynamic' 'unsafe-inline' http:`;
      const loader = `<script nonce="second">document.head.append(Object.assign(document.createElement('script'), { text: "${code('child')}" }))</script>`;
      const main = external('bare') + inline('bare-inline') + inline('bare-module', 'type="module"') + loader;
      return visit(stage, { '/a': under(policy('first')), '/b': under(policy('second'), { main }) });
    },
    { expected: ['child'] },
  ),
);

test(
  "under 'self', a host or a hash, what the policy names runs and nothing else",
  twin(
    (stage) => {
      const { other } = stage;
      other.serve(files);
      const hash = createHash('sha256').update(code('hashed')).digest('base64');
      const policy = `script-src 'self' ${other.url('/named.js')} 'sha256-${hash}'`;
      const foreign = (name) => `<script src="${other.url(`/${name}.js`)}"></script>`;
      const main = external('own') + foreign('named') + foreign('unnamed') + inline('hashed') + inline('unhashed');
      return visit(stage, {
        '/a': under(policy),
        '/b': under(policy, { main: main + external('module', 'type="module"') }),
      });
    },
    { expected: ['own', 'named', 'hashed', 'module'] },
  ),
);

test(
  'a page with a stricter policy gets it, by header or by meta, and one with a looser policy is freed',
  twin(
    async ({ site, tab }) => {
      const main = `${inline('inline')}<img src="/gone" onerror="${code('handler')}">`;
      const policy = "script-src 'self'";
      const pages = {
        open: layout({ menu, main }),
        header: under(policy, { main }),
        meta: layout({ menu, main, head: `<meta http-equiv="Content-Security-Policy" content="${policy}">` }),
        sandbox: under('sandbox allow-scripts', { main: '<script>window.ran = [window.origin]</script>' }),
      };
      const seen = {};
      for (const pair of ['open header', 'open meta', 'header open', 'meta open', 'open sandbox']) {
        const [first, second] = pair.split(' ').map((name) => pages[name]);
        site.serve({ ...files, '/a': first, '/b': typeof second === 'string' ? second : { ...second, boot: false } });
        await tab.open('/a');
        await ran(tab);
        await tab.click('#b');
        seen[pair] = (await ran(tab)).sort().join();
      }
      return seen;
    },
    {
      expected: { 'open header': '', 'open meta': '', 'meta open': 'handler,inline', 'open sandbox': 'null' },
      handsOver: true,
    },
  ),
);

test('a strict policy costs no full load where pages are no-store, as those with nonces are', async ({ site, tab }) => {
  const page = (nonce) => {
    const { headers, body } = under(strict(nonce), { main: inline(nonce, `nonce="${nonce}"`) });
    return { headers: { ...headers, 'cache-control': 'no-store' }, body };
  };
  expect(await visit({ site, tab }, { '/a': page('first'), '/b': page('second') })).toEqual(['second']);
  expect(tab).toHaveStayed();
});

test('a report-only policy blocks nothing', async ({ site, tab }) => {
  const page = (nonce) => ({
    headers: { 'content-security-policy-report-only': `script-src 'nonce-${nonce}'` },
    body: layout({ menu, main: inline(nonce) }),
  });
  expect(await visit({ site, tab }, { '/a': page('first'), '/b': page('second') })).toEqual(['second']);
  expect(tab).toHaveStayed();
});

const trusted = (parts) => under("require-trusted-types-for 'script'; trusted-types site", parts);
const trustedPages = {
  '/a': trusted({ main: '<button id="same" onclick="void 1">Old</button>' }),
  '/b': trusted({
    title: 'B',
    head: `${external('file')}<script type="application/ld+json">{}</script>`,
    main: `<button id="same" onclick="${code('clicked')}">New</button>${inline('module', 'type="module"')}
      ${inline('inline')}<noscript><p>No</p></noscript><iframe srcdoc="<p>Framed"></iframe>
      ${external('handled', `onload="${code('onload')}"`)}`,
  }),
  '/c': trusted({ title: 'C', main: `<button id="same" onclick="${code('one')}">1</button>` }),
  '/d': trusted({ title: 'D', main: `<button id="same" onclick="${code('two')}">2</button>` }),
};

for (const [how, boot] of Object.entries({
  'the name of a policy': { fragments: ['main'], trustedTypes: 'site' },
  'a policy': (spx) => {
    const same = (text) => text;
    const rules = { createHTML: same, createScript: same, createScriptURL: same };
    spx({ fragments: ['main'], trustedTypes: window.trustedTypes?.createPolicy('site', rules) ?? rules });
  },
})) {
  test(`Trusted Types work, given ${how}`, async ({ site, tab }) => {
    site.boot(boot);
    expect(await visit({ site, tab }, trustedPages)).toEqual(['file', 'inline', 'handled', 'onload', 'module']);
    await tab.click('#c');
    await tab.run(() => void window.spx.visit('/d'));
    await tab.click('#same');
    expect(await ran(tab), 'the handler of an element that was kept').toEqual(['two']);
    expect(tab).toHaveStayed();
  });
}

test('under Trusted Types with no policy given, the visitor still arrives', async ({ site, tab }) => {
  await visit({ site, tab }, trustedPages);
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'B' });
});

test('neither X-SPX-Location nor a refresh runs a javascript: URL', async ({ site, tab }) => {
  const url = `javascript:void(sessionStorage.ran = 'yes')`;
  site.serve({
    '/a': layout({ menu, main: '<form method="post" action="/save" spx-form><button id="send">Send</button></form>' }),
    '/save': { headers: { 'x-spx-location': url } },
    '/b': layout({ menu, head: `<meta http-equiv="refresh" content="0;url=${url}">` }),
  });
  await tab.open('/a');
  await tab.click('#send');
  await tab.open('/a');
  await tab.click('#b');
  await tab.settle();
  expect(await tab.evaluate(() => sessionStorage.ran)).toBeUndefined();
});

test(
  'text that only looks like markup stays text',
  twin(
    (stage) => {
      const image = (name) => `<img src=/gone onerror=(window.ran??=[]).push('${name}')>`;
      const main = `<noscript>--> ${image('noscript')}</noscript><p title="<noscript>">a</p>
        <xmp><noscript></xmp><p title="</noscript>${image('xmp')}">b</p>
        <iframe><noscript></iframe><p title="</noscript>${image('iframe')}">c</p>
        <!--><noscript>${image('short comment')}</noscript>
        <template><noscript>${image('template')}</noscript></template>`;
      return visit(stage, { '/a': layout({ menu }), '/b': layout({ menu, main }) }).then(async (found) => ({
        found,
        html: await stage.tab.evaluate(() =>
          [...document.querySelectorAll('main > :not(template)')].map((each) => each.outerHTML),
        ),
      }));
    },
    { expected: { found: [] } },
  ),
);

test(
  'images and forms named after properties of the document do no harm',
  twin(
    async ({ site, tab }) => {
      const names = ['title', 'body', 'head', 'images', 'forms', 'fonts', 'hidden', 'cookie'];
      const main = `${names.map((name) => `<img name="${name}">`).join('')}<p id="navigation"></p><p id="spx"></p>`;
      site.serve({
        '/a': layout({ menu }),
        '/b': layout({ title: 'B', menu, main }),
        '/c': layout({ title: 'C', menu }),
      });
      await tab.open('/a');
      const seen = [];
      for (const step of [() => tab.click('#b'), () => tab.click('#c'), () => tab.back()]) {
        await step();
        seen.push([await tab.text('title'), await tab.evaluate(() => document.querySelectorAll('main > *').length)]);
      }
      return seen;
    },
    { handsOver: true },
  ),
);
