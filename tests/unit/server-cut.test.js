import { selectAll } from 'css-select';
import fc from 'fast-check';
import { parse, serializeOuter } from 'parse5';
import { adapter } from 'parse5-htmlparser2-tree-adapter';
import { describe, expect, test } from 'vitest';
import { cutPage, cutToContent } from '../../src/node/server/cut.ts';

const HEAD =
  '<!doctype html><html lang="en"><head><title>T</title><link rel=stylesheet href=a.css></head><body class=b>';
const text = (bytes) => bytes && Buffer.from(bytes).toString();
const cut = (body, selectors = ['#main'], options) =>
  text(cutPage(Buffer.from(HEAD + body), selectors, options))?.replace(HEAD, '');

describe('a cut page', () => {
  test.each([
    ['siblings go', '<nav><a href=/>x</a></nav><main id=main>M</main><footer>f</footer>', '<main id=main>M</main>'],
    [
      'ancestors stay',
      '<div class=a><p>x</p><DIV ID="main" >M</DIV ><p>y</p></div>',
      '<div class=a><DIV ID="main" >M</DIV ></div>',
    ],
    [
      'a row keeps its table',
      '<table><tbody><tr><td>1</tr><tr id=main><td>2</tr><tr><td>3</tr></tbody></table>',
      '<table><tbody><tr id=main><td>2</tr></tbody></table>',
    ],
    ['SVG keeps its root', '<svg><path d="M0"/><g id=main><a/></g></svg>', '<svg><g id=main><a/></g></svg>'],
    [
      'lookalikes in scripts, comments and templates are no match',
      '<script>"<p id=main>"</script><!--<p id=main>--><template><p id=main></template><p id=main>M</p>',
      '<p id=main>M</p>',
    ],
    [
      'shadow templates in a fragment stay',
      '<hr><div id=main><template shadowrootmode=open><b>s</b></template></div>',
      '<div id=main><template shadowrootmode=open><b>s</b></template></div>',
    ],
    [
      'an unclosed <b> that reaches into the fragment stays',
      '<hr><p><b>x</p><div id=main>M</div>',
      '<p><b>x</p><div id=main>M</div>',
    ],
    [
      'a cell is cut within',
      '<table><tr><td><font>x</td><td><p>y</p><p id=main>M</p><hr></td></tr></table>',
      '<table><tr><td><p id=main>M</p></td></tr></table>',
    ],
    [
      'a form that was never closed stays, as it keeps later ones from opening',
      '<hr><div><form></div><form id=main><p id=main>M</p>',
      '<div><form></div><p id=main>M</p>',
    ],
    [
      'inline elements match too',
      '<p><a>x</a></p><p><span><b id="main">M</b></span> <i>y</i></p>',
      '<p><span><b id="main">M</b></span></p>',
    ],
    ['inline tags within a quoted value are no tags', '<hr title="><b>"x</b><p id=main>M</p><hr>', '<p id=main>M</p>'],
    [
      'a noscript in a template holds only text',
      '<template><noscript></template><p id=main>no</p></noscript></template><p id=main>M</p>',
      '<p id=main>M</p>',
    ],
    [
      'patches stay with their ancestors, and other templates go',
      '<p id=main><?marker name="a"></p><template>t</template><div><hr><TEMPLATE FOR=a><b>A</b></TEMPLATE></div><hr>',
      '<p id=main><?marker name="a"></p><div><TEMPLATE FOR=a><b>A</b></TEMPLATE></div>',
    ],
    [
      'markers stay, and other instructions go',
      '<?xml a?><hr><?start name="a"><p id=main>M</p><nav><?end><hr><hr></nav><hr>',
      '<?start name="a"><p id=main>M</p><nav><?end><hr></nav>',
    ],
  ])('%s', (name, body, expected) => expect(cut(body)).toBe(expected));

  test.each(['spx-sync', 'SPX-TRACK', 'data-spx-fragment', 'my-sync'])('keeps %s', (name) => {
    const kept = `<p ${name}>K</p><p id=main>M</p>`;
    expect(cut(`<hr>${kept}`, ['#main'], { schema: 'my' })).toBe(kept);
  });

  test('keeps the tags that name the page, and cuts what is in them', () => {
    const body = '<hr><p spx-namespace=a>K</p><div spx-namespace=b><nav>N</nav><p id=main>M</p></div>';
    expect(cut(body)).toBe('<p spx-namespace=a>K</p><div spx-namespace=b><p id=main>M</p></div>');
    const page = (nav) => `<html spx-namespace=a><body spx-namespace=b>${nav}<p id=main>M</p>`;
    expect(text(cutPage(Buffer.from(page('<nav>N</nav>')), ['#main']))).toBe(page(''));
  });

  test('keeps metadata in the body, and what the keep option names', () => {
    const kept = '<meta charset=utf-8><p class=k>K</p><p id=main>M</p>';
    expect(cut(`<hr>${kept}<hr>`, ['#main'], { keep: ['.k', '.absent'] })).toBe(kept);
  });

  test.each([
    String.raw`#\31 a`,
    'body.b > div p',
    '[data-x="a,b"]',
    '[title="a>b"]',
    '.none, p.y',
    '[data-x^=a][data-x$=b]',
  ])('is made for %s', (selector) => {
    const kept = '<div><p id=1a class="x y" data-x="a,b" title="a>b">M</p></div>';
    expect(cut(`<hr>${kept}`, [selector])).toBe(kept);
  });

  test.each([
    ['UTF-8 with a BOM', [0xef, 0xbb, 0xbf], [0xf0, 0x9f, 0x98, 0x80, 0x0d, 0x0a]],
    ['windows-1252', [], [0xe9, 0x80, 0x81]],
    ['Shift_JIS', [], [0x95, 0x5c, 0x83, 0x41]],
  ])('keeps the bytes of %s, also far into a page', (name, bom, letters) => {
    const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
    const nav = bytes('<nav>', ...Array(9000).fill(bytes('<p>', letters, '</p>\r\n')), '</nav>');
    const main = bytes('<p id=main>', letters, '</p>');
    expect(Buffer.from(cutPage(bytes(bom, HEAD, nav, main, nav), ['#main']))).toEqual(bytes(bom, HEAD, main));
  });
});

describe('the page goes out whole', () => {
  const body = '<hr><div><p>1</p><p id=main class=x>M</p></div>';

  test.each([
    '#absent',
    'p + p',
    'p:last-child',
    'div:has(p)',
    '#MAIN',
    '#mäin',
    '> p',
    'div >',
    '[',
    'body',
    '* '.repeat(40),
  ])('for %s', (selector) => expect(cut(body, ['#main', selector])).toBeUndefined());

  test.each([
    ['misnested tags that move elements', '<b><div>x</b></div>'],
    ['a second <body> with attributes', '<body id=late>'],
    ['a select with rich content', '<select><div>x</div></select>'],
    ['very deep nesting', '<div>'.repeat(100_000)],
    ['unclosed tags that multiply', Array.from({ length: 400 }, (_, i) => `<p><b id=${i}>x</p>`).join('')],
    ['an unclosed <object> that lets formatting out of a cell', '<table><td><b><object></table>'],
    ['nothing but angle brackets', '>'.repeat(1000)],
    ['escape sequences', '\x1b$B'],
  ])('with %s', (name, markup) => expect(cut(body + markup)).toBeUndefined());

  test('in UTF-16', () => expect(cutPage(Buffer.from(`\ufeff${HEAD}${body}`, 'utf16le'), ['#main'])).toBeUndefined());
});

test('a classic reply is the title and the content', () => {
  const classic = (body) => text(cutToContent(Buffer.from(HEAD + body), '#main'));
  expect(classic('<svg><title>no</title></svg><div id=main> <div>é</div><p>x</DIV >')).toBe(
    '<title>T</title> <div>é</div><p>x',
  );
  expect(classic('<section><div id=main>unclosed</section>')).toBeUndefined();
});

describe('under a standard parser, a cut page has the same fragments', () => {
  const names =
    `div div p span section ul li a b i form button table tbody tr td caption colgroup select option h1 dd pre
    svg g foreignObject math mi template object nobr noscript script style textarea title iframe`.split(/\s+/);
  const attributes = [
    '',
    '',
    '',
    '',
    ' id=main',
    ' class="x y"',
    " CLASS='x'",
    ' spx-sync',
    ' spx-namespace=n',
    ' title="a>b"',
    ' title="><b lang="en"></b>"',
    ' /',
    ' id="a" id="main"',
    ' lang="=" class="x"',
    ' class="&#120;"',
  ];
  const leaves = [
    'text',
    ' ',
    '\n',
    '\r\n',
    'é😀',
    '&amp;',
    '&#32;',
    'a < b',
    '<br>',
    '<input>',
    '<col>',
    '<img class=x>',
    '<a href="/">link</a>',
    '<b>bold <span><a>link</a></span></b> <i>and</i>',
    '<span class="x"><em class="y">match</em></span>',
    '<span spx-sync="">kept</span>',
  ];
  const oddities = [
    '<!-- <p> -->',
    '<!--',
    '-->',
    '<![CDATA[<p>]]>',
    '</body>',
    '<body>',
    '</br>',
    '</form>',
    '<b><b><b>',
    '</>',
    '<input type=hidden>',
  ];
  const name = fc.constantFrom(...names);
  const attribute = fc.constantFrom(...attributes);
  const leaf = fc.constantFrom(...leaves);
  const stray = fc.oneof(
    fc.tuple(name, attribute).map(([tag, rest]) => `<${tag}${rest}>`),
    name.map((tag) => `</${tag}>`),
    fc.constantFrom(...oddities),
  );
  const markup = (depth, sloppiness) => {
    const element = () =>
      fc
        .tuple(name, attribute, markup(depth - 1, sloppiness))
        .map(([tag, rest, inner]) => `<${tag}${rest}>${inner}</${tag}>`);
    const choices = [
      { arbitrary: leaf, weight: 2 },
      { arbitrary: stray, weight: sloppiness },
      ...(depth ? [{ arbitrary: element(), weight: 4 }] : []),
    ];
    return fc
      .array(fc.oneof(...choices), { maxLength: depth ? 4 : 10 - 2 * !sloppiness })
      .map((parts) => parts.join(''));
  };
  const selector = fc.constantFrom(
    '#main',
    '#main',
    '.x',
    'div .y',
    'body > *[id]',
    'td, li',
    'p',
    'div > p',
    'span',
    'b a[href]',
  );

  function read(html, selectors) {
    const document = parse(html, { treeAdapter: adapter });
    const path = (node) => (node?.name ? [...path(node.parent), node.name, node.namespace, { ...node.attribs }] : []);
    const matches = (each) =>
      selectAll(each, document).map((node) => [path(node), serializeOuter(node, { treeAdapter: adapter })]);
    const named = selectAll('[spx-namespace]', document).map(path);
    return [adapter.getDocumentMode(document), ...[...selectors, 'head', '[spx-sync]'].map(matches), named];
  }

  test.each([
    ['nested markup', markup(2, 0)],
    ['sloppy markup', markup(2, 2)],
    ['tag soup', markup(0, 8)],
  ])('%s', { timeout: 60_000 }, (title, part) => {
    const numRuns = 1000;
    let cuts = 0;
    const start = fc.constantFrom(HEAD, HEAD, '<!doctype html>', '<body><table>', '<body><form>');
    const property = fc.property(start, part, part, part, selector, (head, before, inside, after, wanted) => {
      const page = `${head}${before}<div id=main class=x><p class=y>${inside}</div>${after}`;
      const result = text(cutPage(Buffer.from(page), [wanted]));
      if (result === undefined) return;
      cuts++;
      expect(read(result, [wanted])).toEqual(read(page, [wanted]));
      expect(read(page, [wanted])[1]).not.toEqual([]);
    });
    fc.assert(property, { seed: 6, numRuns });
    expect(cuts).toBeGreaterThan(numRuns / 10);
  });
});
