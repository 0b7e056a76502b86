// Sites that know nothing of the library, with the drop-in's tag added.
import { expect, layout, test, twin } from './index.js';

const MENU = ['a', 'b', 'c'].map((name) => `<a id="to-${name}" href="/${name}">${name}</a>`).join(' ');

/**
 * Serves the pages `/a`, `/b` and `/c`, each with a heading and `#out`, and `files`. `parts` is what `layout` takes, or
 * a function of the page's name that gives it. `paths` moves pages elsewhere.
 * In the plain run of a twin the pages have no tag.
 */
export function serveUnedited(site, parts = {}, files = {}, { options, headers, paths } = {}) {
  const tag = `<script src="/_spx/dropin.js"${options ? ` data-options="${options}"` : ''}></script>`;
  const page = (name) => {
    const { head = '', main = '', ...rest } = typeof parts === 'function' ? parts(name) : parts;
    const content = `<h1>${name}</h1><p id="out"></p>${main}`;
    return {
      headers,
      body: layout({ ...rest, title: name, head: (site.library ? tag : '') + head, menu: MENU, main: content }),
    };
  };
  const pages = ['a', 'b', 'c'].map((name) => [paths?.[name] ?? `/${name}`, page(name)]);
  site.boot(false).serve({ ...Object.fromEntries(pages), ...files });
}

/** Opens `/a`, goes to `/b`, to `/c` and Back. Returns what `look` gave on each page: by default the text of `#out`. */
export async function walk(tab, look = () => tab.text('#out')) {
  const seen = [];
  for (const step of [() => tab.open('/a'), () => tab.click('#to-b'), () => tab.click('#to-c'), () => tab.back()]) {
    await step();
    seen.push(await look());
  }
  return seen;
}

export const APP = '<script src="/app.js"></script>';
export const MODULE = '<script type="module" src="/app.js"></script>';
export const SELF = { headers: { 'content-security-policy': "script-src 'self'" } };
export const EACH_PAGE = ['a', 'b', 'c', 'b'];

export const write = (text = `document.querySelector('h1').textContent`) =>
  `document.querySelector('#out').append(${text})`;
export const ready = (code) => `document.addEventListener('DOMContentLoaded', () => { ${code} });`;
export const onHeading = (code) =>
  `document.addEventListener('click', ({ target }) => { if (target.matches('h1')) ${code} });`;

/**
 * A twin test that walks the three pages. `click` names what to click on each before `#out` is read,
 * and `handsOver` the engines that may make a full load.
 */
export function walks(title, { parts, files, site: settings, click, expected = EACH_PAGE, handsOver = [] }) {
  const steps = ({ site, tab }) => {
    serveUnedited(site, parts, files, settings);
    return walk(tab, async () => {
      if (click) await tab.click(click);
      await tab.until(() => document.querySelector('#out').textContent);
      return tab.text('#out');
    });
  };
  const andStay = async (stage) => {
    const seen = await steps(stage);
    if (stage.library && !handsOver.includes(test.info().project.name)) expect(stage.tab).toHaveStayed();
    return seen;
  };
  test(title, twin(andStay, { expected, handsOver: true }));
}

export const inHead = (code, tag = APP) => ({ parts: { head: tag }, files: { '/app.js': code } });
export const inBody = (code, tag = APP) => ({ parts: { after: tag }, files: { '/app.js': code } });
