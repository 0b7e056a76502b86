import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { findChromium } from '../../../scripts/programs.js';
import { viewport } from './viewport.js';

const CLOSE_PATIENCE_MS = 5000;

const disabledFeatures = [
  // Each of these starts a process per window, which doubles the time of a test.
  'SpareRendererForSitePerProcess',
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  // The flag replaces Playwright's own list, so what matters of that is repeated: no calls home, no held input.
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
];

export const launchOptions = {
  executablePath: findChromium(),
  args: ['--disable-background-networking', '--disable-smooth-scrolling', `--disable-features=${disabledFeatures}`],
};

export async function launch({ backForwardCache } = {}) {
  const ignoreDefaultArgs = backForwardCache ? ['--disable-back-forward-cache'] : [];
  const browser = await chromium.launch({ ...launchOptions, ignoreDefaultArgs });
  return {
    browser,
    version: browser.version(),
    open: async (options) => openPage(await browser.newContext({ viewport, ...options }), backForwardCache),
    close: () => browser.close(),
  };
}

/** Playwright loses track of a document that comes back from the back/forward cache, so this asks the browser itself. */
async function evaluatorFor(page) {
  const session = await page.context().newCDPSession(page);
  return async (expression) => {
    const options = { expression, awaitPromise: true, returnByValue: true, userGesture: true };
    const { result, exceptionDetails } = await session.send('Runtime.evaluate', options);
    if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
    return result.value;
  };
}

async function openPage(context, backForwardCache) {
  const page = await context.newPage();
  const [errors, warnings, dialogs] = [[], [], []];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    // The browser's own notes, such as on a 404, have no arguments.
    if (['warning', 'error'].includes(message.type()) && message.args().length) warnings.push(message.text());
  });
  page.on('dialog', (dialog) => {
    dialogs.push(dialog.message());
    dialog.accept().catch(() => {});
  });

  return {
    page,
    errors,
    warnings,
    dialogs,
    goto: (url) => page.goto(url, { waitUntil: 'commit' }),
    evaluate: backForwardCache ? await evaluatorFor(page) : (expression) => page.evaluate(expression),
    move: ({ x, y }) => page.mouse.move(x, y),
    async click({ x, y }, { button, modifiers, count }) {
      for (const key of modifiers) await page.keyboard.down(key);
      await page.mouse.click(x, y, { button, clickCount: count });
      for (const key of modifiers) await page.keyboard.up(key);
    },
    type: (text) => page.keyboard.type(text),
    press: (key) => page.keyboard.press(key),
    openBeside: () => openPage(context, backForwardCache),
    // Chromium now and then never answers if a page is just being loaded. The context then ends with the browser.
    close: () => Promise.race([context.close(), sleep(CLOSE_PATIENCE_MS, undefined, { ref: false })]),
  };
}
