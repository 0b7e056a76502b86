// An update reuses the document of the last one where only words and values differ. It must equal a fresh parse.
/* global spx, seen */
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { expect, layout, test } from '../../../support/index.js';

const seed = Number(process.env.SEED ?? 1);
const REPARSE = buildSync({
  stdin: {
    contents: `export * from './features/update/in-place/reparse/parsed-page'; export * from './morph/parse';`,
    resolveDir: `${import.meta.dirname}/../../../../src`,
  },
  bundle: true,
  format: 'esm',
  write: false,
}).outputFiles[0].text;

/** Unchanged markup, so that what changes is a small share of the page. */
const PADDING = '<hr>'.repeat(200);

/** Runs in the page. For each later version: 'revised', 'parsed', or the wrong HTML that a revision gave. */
async function reviseAll(series) {
  const { ParsedPage, Parser } = await import('/reparse.js');
  const parser = new Parser();
  const print = (parsed) => parsed.documentElement.outerHTML;
  return series.map(([first, ...later]) => {
    let page = new ParsedPage(first, parser.document(first));
    return later.map((html) => {
      const fresh = parser.document(html);
      const isRevised = page.prepare() && page.revise(html, parser);
      if (!isRevised) page = new ParsedPage(html, fresh);
      const isRight = page.document.isEqualNode(fresh) && print(page.document) === print(fresh);
      return isRight ? (isRevised ? 'revised' : 'parsed') : print(page.document);
    });
  });
}

async function revise({ site, tab }, series) {
  site.serve({ '/': layout(), '/reparse.js': REPARSE });
  await tab.open('/');
  const pageOf = (markup) => `<!doctype html><title>T</title>${PADDING}${markup}`;
  return tab.evaluate(
    reviseAll,
    series.map((versions) => versions.map(pageOf)),
  );
}

const CASES = [
  ['<b>1</b> kr', '<b>22</b> euros', 'revised'],
  ['<table><tr class="up"><td>1<td>2</table>', '<table><tr class="down"><td>1<td>3</table>', 'revised'],
  ['<p>1&nbsp;kr', '<p>2 &lt;b&gt;\r\n&amp', 'revised'],
  [`<A HREF='/a?x=1&amp;y' data-n="1">A</A>`, `<A HREF='/b?x=2&copy=3' data-n="2>">A</A>`, 'revised'],
  ['<script>"<b>1"</script><!-- <i> -->1', '<script>"<b>1"</script><!-- <i> -->2', 'revised'],
  ['<form><input name="nodeName" value="1"></form>', '<form><input name="nodeName" value="2"></form>', 'revised'],
  ['<template><b>1</b></template><svg><text>1</svg>', '<template><b>1</b></template><svg><text>2</svg>', 'revised'],
  ['<b>1</b>', '<b>1</b><b>2</b>', 'parsed'],
  ['<b>1</b>', '<b></b>', 'parsed'],
  ['<b></b>', '<b>1</b>', 'parsed'],
  ['<pre>1</pre>', '<pre>\n1</pre>', 'parsed'],
  ['<table><tr><td>1</td></tr>1</table>', '<table><tr><td>2</td></tr>1</table>', 'parsed'],
  ['<b class="a">1<p>2</b>', '<b class="b">1<p>2</b>', 'parsed'],
  ['<table><input type="hidden"></table>', '<table><input type="text"></table>', 'parsed'],
  ['<script>x = \' class="a"\'</script>', '<script>x = \' class="b"\'</script>', 'parsed'],
  ['<template><b>1</b></template>', '<template><b>2</b></template>', 'parsed'],
  ['<plaintext>1', '<plaintext>&amp;', 'parsed'],
  ['<p>1</x>2', '<p>1</x>3', 'parsed'],
  ['<p>1', '<p>1\0', 'parsed'],
];

test('words and plain values are revised, and all else is parsed', async ({ site, tab }) => {
  const series = CASES.map(([old, next]) => [old, next]);
  const results = await revise({ site, tab }, series);
  expect(results.map(([result], i) => [...series[i], result])).toEqual(CASES);
});

test('whatever the markup, a revision equals a fresh parse', async ({ site, tab }) => {
  const pick = fc.constantFrom;
  const names = 'b a p div li table tr td select option pre svg math form button textarea template body noscript';
  const name = pick(...names.split(' '));
  const versions = (part) => fc.oneof(fc.tuple(part, part, part), same(part));
  const same = (part) => part.map((each) => [each, each, each]);
  const words = pick('1', '2', '1', 'two', '', ' ', '\n1', ' 1', '&amp;', '&#32;', '&no', 'a < b', '\r', '<?x>', '\0');
  const value = pick('"x"', '"y"', '""', `'"'`, 'z', '"a>b"', '"<b>"', '"&lt;"', '"hidden"');
  const tag = fc
    .tuple(fc.oneof(name, pick('input', 'br')), pick('class', 'value', 'data-n', 'type'), versions(value))
    .map(([written, attribute, values]) => values.map((each) => `<${written} ${attribute}=${each}>`));
  const part = fc.oneof(
    tag,
    versions(words),
    versions(pick('1', '2', 'three')),
    same(name.map((each) => `<${each}>`)),
    same(fc.oneof(name, pick('x', 'br')).map((each) => `</${each}>`)),
    same(pick('<!--c-->', '<script><!--<script></script>', '<![CDATA[', '<svg/>')),
  );
  const soup = fc.array(part, { minLength: 1, maxLength: 9 });
  const series = fc
    .sample(soup, { seed, numRuns: 2500 })
    .map((parts) => [0, 1, 2].map((version) => parts.map((each) => each[version]).join('')));

  const results = await revise({ site, tab }, series);
  const isWrong = (result) => result !== 'revised' && result !== 'parsed';
  expect(series.filter((_, i) => results[i].some(isWrong)).slice(0, 3), `SEED=${seed}`).toEqual([]);
  const revised = series.filter(([first, second], i) => first !== second && results[i][0] === 'revised');
  expect(revised.length).toBeGreaterThan(100);
});

test('a document is not revised once one of its templates has been edited', async ({ site, tab }) => {
  site.serve({ '/': layout(), '/reparse.js': REPARSE });
  await tab.open('/');
  const wasRevised = await tab.evaluate(async () => {
    const { ParsedPage, Parser } = await import('/reparse.js');
    const [parser, html] = [new Parser(), '<p><template></template>'];
    return [false, true].map((isEdited) => {
      const page = new ParsedPage(html, parser.document(html));
      if (isEdited) page.document.querySelector('template').content.append('Edited');
      return page.prepare() && page.revise(html, parser);
    });
  });
  expect(wasRevised).toEqual([true, false]);
});

/** Has idle callbacks run as timers, since a busy machine may never be idle. Returns a function that waits for them. */
async function alwaysIdle(tab) {
  await tab.evaluate(() => {
    window.requestIdleCallback = (callback) => setTimeout(callback);
    window.cancelIdleCallback = (handle) => clearTimeout(handle);
  });
  return () => tab.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
}

test.describe('in a page', () => {
  const rows = (prices) =>
    prices.map((price, i) => `<li data-key="${i}"><b>${price}</b> kr <input name="n${i}">`).join('');
  const page = (...prices) => layout({ main: `<ul>${rows(prices)}</ul>${PADDING}` });

  /** Reloads once for each version. Gives the text that each left, and whether it reused the last document. */
  async function reloadThrough({ site, tab }, versions, listener = () => {}) {
    site.serve({ '/': page(1, 2) });
    await tab.open('/');
    const idle = await alwaysIdle(tab);
    await tab.type('[name=n0]', 'Mine');
    await tab.evaluate(() => {
      window.seen = [];
      const { parseFromString } = DOMParser.prototype;
      DOMParser.prototype.parseFromString = function (...args) {
        window.wasReused = false;
        return parseFromString.apply(this, args);
      };
    });
    await tab.evaluate(listener);
    const results = [];
    for (const prices of versions) {
      site.serve({ '/': page(...prices) });
      await tab.evaluate(() => void (window.wasReused = true));
      await tab.run(() => spx.reload());
      await idle();
      results.push([await tab.text('ul'), await tab.evaluate(() => window.wasReused)]);
    }
    expect((await tab.fields()).n0).toBe('Mine');
    return results;
  }

  test('updates reuse the last document, unless rows have come or gone', async ({ site, tab }) => {
    const versions = [[1, 3], [1, 4], [1, 5], [1, 5, 6], [1, 5, 7], [1, 5, 8], [1]];
    const reused = [false, true, true, false, false, true, false];
    const results = await reloadThrough({ site, tab }, versions);
    expect(results).toEqual(versions.map((prices, i) => [prices.map((each) => `${each} kr`).join(' '), reused[i]]));
  });

  test("a listener's edit of one reply is not in the next", async ({ site, tab }) => {
    const editOnce = () => {
      const off = spx.on('before-swap', ({ newDocument }) => {
        off();
        newDocument.querySelector('b').firstChild.data = 'Edited';
      });
    };
    const versions = [
      [1, 3],
      [1, 4],
    ];
    expect(await reloadThrough({ site, tab }, versions, editOnce)).toEqual([
      ['Edited kr 3 kr', false],
      ['1 kr 4 kr', false],
    ]);
  });

  const KEEPERS = {
    'spx.on': () => void spx.on('render', (_page, _old, next) => void seen.push(next)),
    'spx:cache': () => document.addEventListener('spx:cache', ({ detail }) => seen.push(detail.document)),
    'spx:before-swap': () =>
      document.addEventListener('spx:before-swap', ({ detail }) => seen.push(detail.newDocument)),
    'spx:render': () => document.addEventListener('spx:render', ({ detail }) => seen.push(detail.new)),
  };
  for (const [name, keep] of Object.entries(KEEPERS)) {
    test(`what a listener takes through ${name} stays that of its own reply`, async ({ site, tab }) => {
      await reloadThrough(
        { site, tab },
        [3, 4, 5].map((price) => [1, price]),
        keep,
      );
      const prices = () => seen.map((root) => root.querySelectorAll('b')[1].textContent);
      expect(await tab.evaluate(prices)).toEqual(['3', '4', '5']);
    });
  }

  test("a policy of the site's own sees each reply whole", async ({ site, tab }) => {
    site.boot((spx) => {
      const createHTML = (html) => html.replace('<b>4</b>', '<b>Censored</b>');
      spx({ fragments: ['main'], trustedTypes: { createHTML, createScript: String, createScriptURL: String } });
    });
    const versions = [
      [1, 3],
      [1, 4],
    ];
    expect((await reloadThrough({ site, tab }, versions)).at(-1)).toEqual(['1 kr Censored kr', false]);
  });
});
