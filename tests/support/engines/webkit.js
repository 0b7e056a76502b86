// WebKitGTK over classic WebDriver, on a virtual display.
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../port.js';
import { inputThrough } from './actions.js';
import { start } from './process.js';
import { viewport } from './viewport.js';

const capabilities = {
  alwaysMatch: {
    pageLoadStrategy: 'none',
    unhandledPromptBehavior: 'accept',
    'webkitgtk:browserOptions': {
      args: ['--automation', '--enable-page-cache=false', '--enable-smooth-scrolling=false'],
    },
  },
};

/** GTK's double click, with a margin: 400 ms and 5 px. */
const doubleClick = { ms: 450, px: 8 };

export async function launch() {
  const display = start('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x1024x24']);
  const DISPLAY = `:${await display.printed(/^(\d+)\n/m)}`;
  const env = { DISPLAY, NO_AT_BRIDGE: '1', GIO_USE_PROXY_RESOLVER: 'dummy' };
  return { open: () => openWindow(env), close: () => display.stop() };
}

/** A driver serves one session, and only a new session has fresh cookies, storage and history. */
async function startDriver(env) {
  const port = await freePort();
  const driver = start('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], env);
  async function request(method, path, body) {
    const reply = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await reply.json();
    if (!reply.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  for (let tries = 0; tries < 500 && !(await request('GET', '/status').catch(() => false)); tries++) await sleep(10);
  return { request, stop: driver.stop };
}

async function openWindow(env) {
  const { request, stop } = await startDriver(env);
  const { sessionId } = await request('POST', '/session', { capabilities });
  const send = (path, body) => request('POST', `/session/${sessionId}/${path}`, body);
  const evaluate = (expression) => send('execute/sync', { script: `return ${expression}`, args: [] });

  const { height } = await request('GET', `/session/${sessionId}/window/rect`);
  const toolbar = height - (await evaluate('innerHeight'));
  await send('window/rect', { width: viewport.width, height: viewport.height + toolbar });

  const seen = { errors: [], warnings: [], dialogs: [] };
  return {
    ...seen,
    spy: spyInto(seen),
    goto: (url) => send('url', { url }),
    evaluate,
    ...withSeparateClicks(inputThrough((actions) => send('actions', { actions }))),
    async close() {
      await request('DELETE', `/session/${sessionId}`).finally(stop);
    },
  };
}

/** WebKitGTK counts clicks by time and place, so a new click on the same spot waits until it is no double click. */
function withSeparateClicks(input) {
  let last;
  async function click(point, options) {
    const isSameSpot = last && ['x', 'y'].every((axis) => Math.abs(point[axis] - last[axis]) <= doubleClick.px);
    if (isSameSpot) await sleep(Math.max(0, last.time + doubleClick.ms - performance.now()));
    await input.click(point, options);
    last = { ...point, time: performance.now() };
  }
  return { ...input, click };
}

/** Classic WebDriver has no events, so the site adds a script to each page that reports them. */
function spyInto(seen) {
  return {
    // The mark lets it stand before the drop-in's tag.
    script: 'src="/_test/spy.js" spx-eval="false"',
    reply({ path, query, body }) {
      if (path === '/_test/spy.js') return `(${reportToSite})()`;
      if (path !== '/_test/seen') return undefined;
      seen[query.get('list')].push(body);
      return { status: 204 };
    },
  };
}

function reportToSite() {
  // Synchronous, as beacons overtake each other.
  const report = (list, text) => {
    const request = new XMLHttpRequest();
    request.open('POST', `${location.origin}/_test/seen?list=${list}`, false);
    try {
      request.send(String(text));
    } catch {
      // The page's CSP may refuse it, and a report must never throw.
    }
    return true;
  };
  addEventListener('error', ({ error, message }) => report('errors', error?.message ?? message));
  addEventListener('unhandledrejection', ({ reason }) => report('errors', reason?.message ?? reason));
  console.warn = console.error = (...parts) => void report('warnings', parts.map(String).join(' '));
  window.alert = window.confirm = (message) => report('dialogs', message);
}
