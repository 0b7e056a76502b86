// Sites that know nothing of the library, with the drop-in's tag added.
import { layout } from './replies.js';

const MENU = ['a', 'b', 'c'].map((name) => `<a id="to-${name}" href="/${name}">${name}</a>`).join(' ');

/**
 * Serves the pages `/a`, `/b` and `/c`, each with a heading and `#out`, and `files`. `parts` is what `layout` takes, or
 * a function of the page's name that gives it. In the plain run of a twin the pages have no tag.
 */
export function serveUnedited(site, parts = {}, files = {}, { options, headers } = {}) {
  const tag = `<script src="/_spx/dropin.js"${options ? ` data-options="${options}"` : ''}></script>`;
  const page = (name) => {
    const { head = '', main = '', ...rest } = typeof parts === 'function' ? parts(name) : parts;
    const content = `<h1>${name}</h1><p id="out"></p>${main}`;
    return {
      headers,
      body: layout({ ...rest, title: name, head: (site.library ? tag : '') + head, menu: MENU, main: content }),
    };
  };
  site.boot(false).serve({ '/a': page('a'), '/b': page('b'), '/c': page('c'), ...files });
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
