// Rows, cells and options that a reply holds without their table or select.
import { expect, layout, test } from '../../support/index.js';

const PIECES = [
  ['<tr id="a"><td>1</td></tr>'],
  ['<td id="a">1</td><th id="b">2</th>'],
  ['<b id="a">1</b><tr id="b"><td>2</td></tr><form id="c"><input></form><td id="d">3</td>'],
  ['<caption>C</caption><colgroup><col></colgroup><thead></thead><tbody><tr><td>1</td></tr></tbody><tfoot></tfoot>'],
  ['<tr><td><table><tbody><tr><td>1</td></tr></tbody></table></td></tr><p>After</p>'],
  ['<tr><!-- </tr> --><td><textarea></textarea><script>"</tr>"</script></td></tr><i>I</i>'],
  ['<template><tr><td>1</td></tr></template><td>2</td>', '<td>2</td>'],
  ['<tr><td><!-- <html> --><script>"<body>"</script></td></tr>'],
  ['<td><textarea><!doctype html></textarea></td>', '<td><textarea>&lt;!doctype html&gt;</textarea></td>'],
  ['<col id="a"><b>1</b>'],
  ['<TR ID=a><TD>1<TR ID=b><TD>2', '<tr id="a"><td>1</td></tr><tr id="b"><td>2</td></tr>'],
  ['<td>1<tr><td>2', '<td>1</td><tr><td>2</td></tr>'],
  ['<option id=a>A<option id=b selected>B', '<option id="a">A</option><option id="b" selected="">B</option>'],
  ['<!doctype html><tr><td>A whole page is left to the parser</td></tr>', 'A whole page is left to the parser'],
];

test('bare parts of a table keep their tags, whatever stands beside them', async ({ site, tab }) => {
  site.serve({ '/a': layout({ main: 'A' }) });
  await tab.open('/a');
  const parse = (pieces) => pieces.map(([html]) => window.spx.session().parse(html).body.innerHTML);
  expect(await tab.evaluate(parse, PIECES)).toEqual(PIECES.map(([html, parsed = html]) => parsed));
});

test('a reply that is one row serves a visit, a hydrate and an append', async ({ site, tab }) => {
  site.serve({
    '/a': layout({
      main: `<table><tbody id="rows"><tr id="row"><td>Old</td></tr></tbody></table>
        <a id="hydrate" href="/row?text=Hydrated" spx-hydrate="#row">Hydrate</a>
        <a id="append" href="/rows" spx-append="#rows">Append</a>
        <a id="visit" href="/row?text=Visited" spx-target="#row">Visit</a>`,
    }),
    '/row': ({ query }) => `<tr id="row"><td>${query.get('text')}</td></tr>`,
    '/rows': '<tbody id="rows"><tr><td>Appended</td></tr></tbody>',
  });
  const cells = () => tab.evaluate(() => [...document.querySelectorAll('tr > td')].map((cell) => cell.textContent));
  await tab.open('/a');
  await tab.click('#hydrate');
  expect(await cells()).toEqual(['Hydrated']);
  await tab.click('#append');
  expect(await cells()).toEqual(['Hydrated', 'Appended']);
  await tab.click('#visit');
  expect(await cells()).toEqual(['Visited', 'Appended']);
  expect(tab).toHaveStayed();
});
