// A leg of the random walk that writes, signs in and out, and works in two tabs. A plain browser would show outdated
// pages here, so the guide is the server: what a tab loads must show its present state. The other tab
// must stay as it is, unless the visitor has signed out.
import { setTimeout as sleep } from 'node:timers/promises';
import { layout, redirect } from '../../tests/support/replies.js';
import { openStage } from '../../tests/support/stage.js';
import { differences } from './pair.js';
import { seeded } from './random.js';

/** How each page may be cached. */
const pages = { '/fresh': 'max-age=600', '/checked': 'private, no-cache', '/never': 'no-store', '/account': 'private' };

/** The attributes of each form, by the name of its button and action. */
const forms = {
  save: '',
  update: 'spx-hydrate',
  native: 'spx-disable',
  refuse: '',
  book: '',
  enter: '',
  leave: '',
};

const menu = Object.keys(pages).map((path) => `<a id="${path.slice(1)}" href="${path}">${path}</a>`);

function serveAccounts(site) {
  const server = { saves: 0, visitor: 1, isIn: true };
  const page = ({ path }, { kind = 'page', note = '', ...reply } = {}) => {
    const fields = (name) => (name === 'refuse' ? `<input id="note" name="note" value="${note}">` : '');
    const buttons = Object.entries(forms).map(
      ([name, attributes]) => `<form method="post" action="/${name}" ${attributes}>${fields(name)}
        <input type="hidden" name="token" value="${server.saves}"><button id="${name}">${name}</button></form>`,
    );
    const main = `<p id="state">${JSON.stringify({ kind, ...server })}</p>${buttons.join('')}`;
    return {
      headers: { 'cache-control': pages[path] ?? 'private' },
      body: layout({ menu: menu.join(' '), main }),
      ...reply,
    };
  };
  const change = (edit, to) => () => {
    edit();
    return redirect(to, 303);
  };
  const save = change(() => server.saves++, '/checked');
  let hasLeft = false;
  const leave = () => {
    Object.assign(server, { isIn: false, visitor: server.visitor + 1 });
    hasLeft = true;
  };

  site.boot({ fragments: ['main'], forms: 'all' }).serve({
    '*': page,
    '/account': (request) => (server.isIn ? page(request) : redirect('/checked')),
    '/goodbye'(request) {
      const headers = hasLeft ? { 'x-spx-reset': '1' } : {};
      hasLeft = false;
      return page(request, { headers });
    },
    'POST /save': save,
    'POST /update': save,
    'POST /native': save,
    'POST /refuse': (request) => page(request, { status: 422, note: new URLSearchParams(request.body).get('note') }),
    'POST /book': (request) => page(request, { kind: 'receipt' }),
    'POST /enter': change(() => (server.isIn = true), '/account'),
    'POST /leave': change(leave, '/goodbye'),
  });
  return server;
}

function chooseStep(random, { canGoBack, canGoForward }) {
  const path = random.pick(Object.keys(pages));
  const post = (name) => ({ name: `post ${name}`, posts: name, take: (tab) => tab.click(`#${name}`) });
  const choices = [
    [3, { name: `click ${path}`, take: (tab) => tab.click(`#${path.slice(1)}`) }],
    [3, { name: `load ${path}`, take: (tab) => tab.open(path) }],
    [canGoBack ? 7 : 0, { name: 'back', take: (tab) => tab.back() }],
    [canGoForward ? 3 : 0, { name: 'forward', take: (tab) => tab.forward() }],
    [1, { name: 'reload', take: (tab) => tab.reload() }],
    [2, { name: 'type', loadsNothing: true, take: (tab) => tab.type('#note', 'a') }],
    [6, post(random.pick(Object.keys(forms)))],
    [1, post('leave')],
  ];
  return random.pick(choices.flatMap(([weight, step]) => Array(weight).fill(step)));
}

function readPage() {
  const state = document.querySelector('#state');
  return {
    ...JSON.parse(state.textContent),
    token: Number(document.querySelector('[name=token]').value),
    note: document.querySelector('#note').value,
    isVisible: state.checkVisibility({ visibilityProperty: true }),
  };
}

/** How the tab differs from the state, once it has had the time to catch up. A receipt may be old, but no other visitor's. */
async function faultsOf(tab, state, more) {
  const deadline = Date.now() + tab.patience;
  for (;;) {
    await tab.settle();
    const shown = await tab.evaluate(readPage).catch((error) => ({ error: error.message }));
    const present = shown.kind === 'receipt' ? { visitor: state.visitor } : { token: state.saves, ...state };
    const faults = differences({ ...shown, ...present, ...more, isVisible: true }, shown);
    if (!faults.length || Date.now() > deadline) return faults;
    await sleep(20);
  }
}

async function takeSteps({ site, tab: first, engineName, problems }, { seed, limit, taken }) {
  const random = seeded(seed);
  const server = serveAccounts(site);
  await first.open('/account');
  const tabs = engineName === 'chromium' ? [first, await first.openBeside('/fresh')] : [first];
  const posts = [];
  let tab = first;

  while (taken.length < limit) {
    if (!random.below(4)) tab = random.pick(tabs);
    const ways = await tab.evaluate(() => ({
      canGoBack: window.navigation?.canGoBack,
      canGoForward: window.navigation?.canGoForward,
    }));
    const step = chooseStep(random, ways);
    const idle = tabs.find((each) => each !== tab);
    const [before, idleBefore] = [await tab.evaluate(readPage), await idle?.evaluate(readPage)];
    taken.push(`${step.name} in tab ${tabs.indexOf(tab) + 1}`);
    if (step.posts) posts.push(`/${step.posts}`);
    await step.take(tab);

    const sent = () => site.requests.filter(({ method }) => method === 'POST').map(({ url }) => url);
    const isReset = step.posts === 'leave';
    const idleFaults = () => (isReset ? faultsOf(idle, server, { note: '' }) : faultsOf(idle, idleBefore));
    const found = [
      ...(await faultsOf(tab, step.loadsNothing ? { saves: before.saves, visitor: server.visitor } : server)),
      ...(idle ? await idleFaults() : []).map((fault) => `in the other tab, ${fault}`),
      ...differences({ posts }, { posts: sent() }),
      ...problems(),
    ];
    if (found.length) return found;
  }
  return [];
}

/** Resolves to the first differences found. */
export async function walkChanges(engine, leg) {
  const stage = await openStage(engine);
  try {
    return await takeSteps(stage, leg);
  } finally {
    await stage.close();
  }
}
