// The site of the random walk. Its replies depend only on the address and on the POSTs so far.
import { layout, redirect, spacer } from '../../tests/support/replies.js';

/** Links that always end on a page of the site, by id. */
export const pageLinks = { a: '/a', b: '/b', c: '/c?tab=2', slow: '/slow', missing: '/missing', broken: '/broken' };
export const hashLinks = { upper: '#one', lower: '#two', nowhere: '#nowhere' };
export const otherLinks = {
  part: '/b#two',
  moved: '/moved#one',
  twice: '/moved-twice',
  empty: '/empty',
  bare: '/bare',
  dropped: '/dropped',
};
/** The buttons of the POST form, each of which posts to the path of its name. */
export const postButtons = ['save', 'preview', 'quiet', 'lose'];

const menu = Object.entries({ ...pageLinks, ...hashLinks, ...otherLinks })
  .map(([id, href]) => `<a id="${id}" href="${href}">${id}</a>`)
  .join(' ');

// Whole pixels, because Firefox rounds other scroll positions either way.
const styles = '<style>h1, h2, p, form { height: 50px; margin: 0 }</style>';

// Known difference: on a document's first move through its own entries, Chromium goes to the entry's hash. The HTML
// standard, Firefox, WebKit and the library go to where the entry was left, so this takes plain Chromium there too.
function returnToWhereLeft() {
  window.navigation?.addEventListener('navigate', () => (sessionStorage[navigation.currentEntry.id] = scrollY));
  addEventListener('hashchange', () => {
    const left = sessionStorage[navigation.currentEntry.id];
    if (left && document.querySelector(':target')) requestAnimationFrame(() => scrollTo(0, left));
  });
}

// Known difference: a search that changes only the query keeps its field as typed. So the results repeat the words.
const forms = (words) => `
  <form action="/search"><input id="words" name="words" value="${words.replaceAll('&', '&amp;')}"><button id="search">Search</button></form>
  <form method="post">
    <textarea id="note" name="note"></textarea><input id="gift" name="gift" type="checkbox">
    ${postButtons.map((name) => `<button id="${name}" formaction="/${name}">${name}</button>`).join('')}
  </form>`;

export const postsTo = (site) =>
  site.requests.filter(({ method }) => method === 'POST').map(({ url, body }) => `${url} ${body}`);

/** While `held.gate` is set, replies wait for it. */
export function serveShop({ site, library, engineName }, held) {
  const head = styles + (engineName === 'chromium' && !library ? `<script>(${returnToWhereLeft})()</script>` : '');

  function page(title, request, reply) {
    const main = `<h1>${title}</h1><p>${site.hits('POST /save').length} saved</p>${forms(request.query.get('words') ?? '')}
      ${spacer(900)}<h2 id="one">One</h2>${spacer(900)}<h2 id="two">Two</h2>${spacer(900)}`;
    // Known difference: a POST purges the library's cache, while the browser would show a stale page on Back. So
    // full loads are never served from the browser's cache, and show what a purged cache must give.
    const isFullLoad = request.method === 'GET' && request.headers['sec-fetch-mode'] === 'navigate';
    const headers = isFullLoad ? { 'cache-control': 'no-store' } : { vary: 'sec-fetch-mode' };
    return { headers, body: layout({ title, head, menu, main }), ...reply };
  }

  const routes = {
    '*': (request) => page(request.url, request),
    '/slow': (request) => page('Slow', request, { delay: 40 }),
    '/missing': (request) => page('Missing', request, { status: 404 }),
    '/broken': (request) => page('Broken', request, { status: 500 }),
    '/moved': () => redirect('/a'),
    '/moved-twice': () => redirect('/moved', 307),
    '/empty': () => ({ status: 204 }),
    '/bare': () => ({ body: '<!doctype html><title>Bare</title>A page without the fragment' }),
    '/dropped': () => ({ drop: true }),
    'POST /save': () => redirect('/b', 303),
    // Known difference: Back asks anew for a form with errors, after a write. Such replies are left to changes.js.
    'POST /preview': (request) => page(`Preview ${new URLSearchParams(request.body).get('note')}`, request),
    'POST /quiet': () => ({ status: 204 }),
    // Known difference: a failed POST stays on the form. The plain browser does that for a 204.
    'POST /lose': () => (library ? { drop: true } : { status: 204 }),
  };
  for (const [key, route] of Object.entries(routes))
    site.serve({ [key]: (request) => ({ ...route(request), gate: held.gate }) });
  site.boot({ fragments: ['main'], forms: 'all' });
}
