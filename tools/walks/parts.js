// A leg of the random walk that mixes frames, a modal, messages, typing, Back and a second tab. The guide is the server:
// each tab comes to show its count, keeps what was typed, and sends each request that acts exactly once.
import { setTimeout as sleep } from 'node:timers/promises';
import { action, eventStream } from '../../tests/support/push.js';
import { layout, redirect } from '../../tests/support/replies.js';
import { openStage } from '../../tests/support/stage.js';
import { differences } from './pair.js';
import { seeded } from './random.js';

const REFRESH = '<spx-stream action="refresh"></spx-stream>';
const message = (body) => ({ type: 'text/vnd.turbo-stream.html', body });

function serveBoard(site) {
  const server = { count: 0, stream: eventStream(site) };
  const counter = () => `<b id="count">${server.count}</b>`;
  const panel = (n) => `<div id="panel" spx-frame><p id="sheet">${n}</p><input id="inner" name="inner">
    <a id="more" href="/panel?n=${n + 1}">More</a> <a id="add" href="/cart/add/7?n=${n}">Add</a>
    <a id="remove" href="/remove?n=${n}" spx-method="delete">Remove</a></div>`;
  const editor = (error = '') => `${error}<form method="post" action="/save"><input id="title" name="title">
    ${['redirect', 'refresh', 'refuse'].map((how) => `<button id="${how}" name="how" value="${how}">${how}</button>`).join('')}</form>`;
  const around = (modal = '') =>
    `<i spx-stream="/events"></i><dialog id="modal" spx-modal spx-history="push">${modal}</dialog>`;
  const page = ({ modal = '', n = 0 } = {}) =>
    layout({
      menu: '<a id="away" href="/away">Away</a>',
      main: `${counter()}<input id="note" name="note"><a id="edit" href="/edit" spx-target="#modal">Edit</a>${panel(n)}
        <div id="inbox" spx-frame spx-src="/inbox"></div><div id="flash"></div>
        <form method="post" action="/like" spx-form><button id="like">Like</button></form>`,
      after: around(modal),
    });
  const sheet = ({ query }) => page({ n: Number(query.get('n')) });
  server.change = (news = counter) => {
    server.count++;
    server.stream.send(news());
  };

  site.boot({ fragments: ['main'], hover: false }).serve({
    '/': () => page(),
    '/away': layout({ main: 'Away', after: around() }),
    '/events': server.stream.route,
    '/inbox': () => `<div id="inbox">${server.count}</div>`,
    '/edit': () => page({ modal: editor() }),
    '/panel': sheet,
    '/cart/add/7': sheet,
    'POST /remove': ({ query }) => redirect(`/panel?n=${query.get('n')}`, 303),
    'POST /like'() {
      server.change();
      return message(action('update', 'flash', '<p>Liked</p>'));
    },
    'POST /save'({ body }) {
      const sent = new URLSearchParams(body);
      const refusal = editor('<b>No</b>').replace('name="title"', `$& value="${sent.get('title')}"`);
      if (sent.get('how') === 'refuse') return { status: 422, body: page({ modal: refusal }) };
      server.change();
      return sent.get('how') === 'refresh' ? message(REFRESH) : redirect('/', 303);
    },
  });
  return server;
}

function readPage() {
  const valueOf = (id) => document.getElementById(id)?.value;
  const isOpen = !!document.querySelector('dialog:modal');
  return {
    path: location.pathname,
    isOpen,
    count: Number(document.querySelector('#count')?.textContent ?? -1),
    note: valueOf('note'),
    inner: valueOf('inner'),
    title: isOpen ? valueOf('title') : undefined,
  };
}

/** Each step says what it does to the tab's state, and which request that acts it sends. */
function chooseStep(random, state, server) {
  const click = (id, more) => ({ name: id, take: (tab) => tab.click(`#${id}`), ...more });
  const type = (id) => ({ name: `type ${id}`, take: (tab) => tab.type(`#${id}`, 'a'), to: { [id]: `${state[id]}a` } });
  const back = (to) => ({ name: 'back', take: (tab) => tab.back(), to });
  const closed = { path: '/', isOpen: false, title: undefined };
  const pushes = [
    { name: 'push', take: () => server.change() },
    { name: 'push a refresh', take: () => server.change(() => REFRESH) },
  ];
  if (state.path === '/away') return random.pick([back({ path: '/' }), back({ path: '/' }), ...pushes]);
  if (state.isOpen) {
    return random.pick([
      ...[type('title'), type('title'), back(closed), ...pushes],
      { name: 'escape', take: (tab) => tab.press('Escape'), to: closed },
      click('refuse', { acts: 'POST /save' }),
      ...['redirect', 'refresh'].map((how) => click(how, { acts: 'POST /save', to: closed })),
    ]);
  }
  const edit = click('edit', { to: { path: '/edit', isOpen: true, title: '' } });
  return random.pick([
    ...[type('note'), type('inner'), edit, edit, ...pushes],
    click('more', { to: { inner: '' } }),
    click('remove', { acts: 'POST /remove' }),
    click('like', { acts: 'POST /like' }),
    click('away', { to: { path: '/away' } }),
    // Once its copy is gone, Back starts this frame anew rather than ask again. So a link leads on from it at once.
    click('add', {
      take: (tab) => tab.click('#add').then(() => tab.click('#more')),
      acts: 'GET /cart/add/7',
      to: { inner: '' },
    }),
  ]);
}

/** How the tab differs from its state, once it has had the time to catch up. */
async function faultsOf(tab, state, { count }) {
  const expected = state.path === '/away' ? { path: state.path, isOpen: false } : { ...state, count };
  const deadline = Date.now() + tab.patience;
  for (;;) {
    await tab.settle();
    const shown = await tab.evaluate(readPage).catch((error) => ({ error: error.message }));
    const faults = differences({ ...shown, ...expected }, shown);
    if (!faults.length || Date.now() > deadline) return faults;
    await sleep(20);
  }
}

async function takeSteps({ site, tab: first, engineName, problems }, { seed, limit, taken }) {
  const random = seeded(seed);
  const server = serveBoard(site);
  await first.open('/');
  const tabs = engineName === 'chromium' ? [first, await first.openBeside('/')] : [first];
  const states = tabs.map(() => ({ path: '/', isOpen: false, note: '', inner: '' }));
  const acts = [];
  let at = 0;

  while (taken.length < limit) {
    await server.stream.expectClients(tabs.length);
    if (!random.below(4)) at = random.below(tabs.length);
    const step = chooseStep(random, states[at], server);
    taken.push(`${step.name} in tab ${at + 1}`);
    if (step.acts) acts.push(step.acts);
    Object.assign(states[at], step.to);
    await step.take(tabs[at]);

    const found = [];
    for (const [i, tab] of tabs.entries()) {
      found.push(...(await faultsOf(tab, states[i], server)).map((fault) => `in tab ${i + 1}, ${fault}`));
    }
    const sent = site.requests.map(({ method, path }) => `${method} ${path}`).filter((line) => /POST|add/.test(line));
    const fullLoads = tabs.reduce((sum, tab) => sum + tab.fullLoads, 0);
    found.push(...differences({ acts, fullLoads: 0 }, { acts: sent, fullLoads }), ...problems());
    if (found.length) return found;
  }
  return [];
}

/** Resolves to the first differences found. */
export async function walkParts(engine, leg) {
  const stage = await openStage(engine);
  try {
    return await takeSteps(stage, leg);
  } finally {
    await stage.close();
  }
}
