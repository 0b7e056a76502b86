// What each contender's `/boot.js` holds. Peers are set up as their own docs advise.
import { buildSync } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** The code that the library loads later, by its path beside `/boot.js`. */
export function laterFiles() {
  const folder = join(root, 'dist/browser');
  const names = readdirSync(folder).filter((name) => name.startsWith('spx-'));
  return names.map((name) => [`/${name}`, readFileSync(join(folder, name), 'utf8')]);
}

export const laterRoutes = () =>
  Object.fromEntries(
    laterFiles().map(([path, body]) => [path, { body, headers: { 'cache-control': 'max-age=3600' } }]),
  );

export function bundle(contents) {
  const options = { stdin: { contents, resolveDir: root }, bundle: true, minify: true, format: 'esm', write: false };
  return buildSync({ ...options, external: ['./spx-*'] }).outputFiles[0].text;
}

// `hover: true` promises that a GET of any link changes nothing, as the peers assume.
const spxFrom = (file, options = '') => `import spx from './dist/${file}';
  class Tile extends spx.Component({ name: 'tile', nodes: ['stock'], state: { stock: 0 } }) {
    onmount() { this.stockNode.textContent = this.state.stock; window.mounted?.(); }
    buy() {}
  }
  const start = () => spx({ fragments: ['nav', 'content'], hover: true, components: [Tile], ${options} });`;
const SPX = spxFrom('spx.min.js');

const STIMULUS = `import { Application, Controller } from '@hotwired/stimulus';
  class Tile extends Controller {
    static targets = ['stock'];
    static values = { stock: Number };
    connect() { this.stockTarget.textContent = this.stockValue; window.mounted?.(); }
    buy() {}
  }
  const start = () => Application.start().register('tile', Tile);`;

// The least that any library could do: the next page is parsed well before the click, and nothing is checked.
const BARE = `let ahead;
  async function fetchAhead() {
    const response = await fetch(document.querySelector('#next').href);
    ahead = Document.parseHTMLUnsafe(await response.text());
  }
  document.onclick = (event) => {
    event.preventDefault();
    history.pushState(null, '', event.target.href);
    for (const id of ['#nav', '#content']) document.querySelector(id).replaceWith(ahead.querySelector(id));
    for (const output of document.querySelectorAll('.tile output')) output.textContent = 0;
    setTimeout(fetchAhead, 200);
  };
  fetchAhead();`;

export const navigators = {
  'spx-runtime': `${SPX} start();`,
  Browser: '',
  'Bare swap': BARE,
  'Turbo + Stimulus': `import '@hotwired/turbo'; ${STIMULUS} start();`,
  'swup + Stimulus': `import Swup from 'swup'; import HeadPlugin from '@swup/head-plugin';
    import PreloadPlugin from '@swup/preload-plugin'; ${STIMULUS} start();
    const plugins = [new HeadPlugin({ awaitAssets: true }), new PreloadPlugin()];
    new Swup({ containers: ['#nav', '#content'], animationSelector: false, plugins });`,
};

const speculating = (action) => {
  const rules = { [action]: [{ where: { selector_matches: '#next' }, eagerness: 'eager' }] };
  return { head: `<script type="speculationrules">${JSON.stringify(rules)}</script>` };
};

const libraries = {
  'Turbo + Stimulus': navigators['Turbo + Stimulus'],
  'swup + Stimulus': navigators['swup + Stimulus'],
};

/** Each is a script, or what stands in the head in its place. */
export const platformContenders = {
  'spx-runtime': `${spxFrom('spx.min.js', 'stream: true')} start();`,
  Browser: '',
  'Prefetch rule': speculating('prefetch'),
  'Prerender rule': speculating('prerender'),
  ...libraries,
};

export const starters = {
  'spx-runtime': navigators['spx-runtime'],
  ...libraries,
};

const morphWith = (imports, call) => `${imports};
  window.run = async () => {
    const html = await (await fetch(location.href)).text();
    const parsed = new DOMParser().parseFromString(html, 'text/html');
    ${call}(document.querySelector('#content'), parsed.querySelector('#content'));
  };`;

export const morphers = {
  'spx-runtime': `${SPX} start(); window.run = spx.reload;`,
  idiomorph: morphWith(`import { Idiomorph } from 'idiomorph'`, 'Idiomorph.morph'),
  morphdom: morphWith(`import morphdom from 'morphdom'`, 'morphdom'),
  morphlex: morphWith(`import { morph } from 'morphlex'`, 'morph'),
};

export const mounters = {
  'spx-runtime': `${SPX} window.run = start;`,
  Stimulus: `${STIMULUS} window.run = start;`,
};
