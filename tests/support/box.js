import { layout, test } from './index.js';

const menu = '<a id="to-a" href="/a">A</a> <a id="to-b" href="/b">B</a> <b id="outside">Outside</b>';

export const pageOf = (main, rest) => layout({ menu, main, ...rest });
export const box = (inner, attributes = '') => `<div spx-component="box" ${attributes}>${inner}</div>`;

/** Tests of one component class, `box`. In the page, `calls` is an array for it to write to. */
export const it = test.extend({
  /** Opens `/a` with this HTML, or routes. `define` runs in the page, and gives the class or an object of them. */
  start: ({ site, tab }, use) =>
    use(async (define, routes) => {
      site.serve(typeof routes === 'string' ? { '/a': pageOf(routes), '/b': pageOf('Empty') } : routes);
      site.boot(`window.calls = [];
        const made = (${define})(spx);
        spx({ fragments: ['main'], forms: 'all', components: typeof made === 'function' ? { box: made } : made });`);
      await tab.open('/a');
    }),
  state: ({ tab }, use) => use(() => tab.evaluate(() => JSON.parse(JSON.stringify(window.spx.component('box').state)))),
  set: ({ tab }, use) =>
    use((values) => tab.run((values) => void Object.assign(window.spx.component('box').state, values), values)),
  /** What was written to `calls` since the last look. */
  taken: ({ tab }, use) => use(() => tab.evaluate(() => window.calls.splice(0))),
  /** Has the server send this HTML for `/a`, and updates the page. */
  reload: ({ site, tab }, use) =>
    use(async (html) => {
      site.serve({ '/a': pageOf(html) });
      await tab.run(() => window.spx.reload().then(() => {}));
    }),
  patch: ({ tab }, use) => use((html) => tab.run((html) => window.spx.patch(html).then(() => {}), html)),
  /** The text of each field's value, or whether it is ticked. */
  values: ({ tab }, use) =>
    use(() =>
      tab.evaluate(() =>
        [...document.querySelectorAll('input,textarea,select')].map((field) =>
          /checkbox|radio/.test(field.type) ? field.checked : field.value,
        ),
      ),
    ),
});
