// All that a browser test imports. See tests/README.md.
import { test as base, expect as baseExpect } from '@playwright/test';
import { bundle } from './bundle.js';
import { launchEngine, openStage } from './stage.js';

export { browserFiles, builtFolder, bundle } from './bundle.js';
export { gate, layout, redirect, spacer } from './replies.js';

export const expect = baseExpect.extend({
  toHaveStayed({ fullLoads }) {
    return { pass: fullLoads === 0, message: () => `The browser made ${fullLoads} full load(s).` };
  },
});

export const test = base.extend({
  engineName: ['chromium', { option: true, scope: 'worker' }],
  backForwardCache: [false, { option: true, scope: 'worker' }],
  engine: [
    async ({ engineName, backForwardCache }, use) => {
      const engine = await launchEngine(engineName, { backForwardCache });
      await use(engine);
      await engine.close();
    },
    { scope: 'worker', timeout: 60_000 },
  ],
  build: ['development', { option: true }],
  stage: ({ engine, contextOptions, build }, use) => onStage(engine, { contextOptions, build }, use),
  site: ({ stage }, use) => use(stage.site),
  other: ({ stage }, use) => use(stage.other),
  tab: ({ stage }, use) => use(stage.tab),
  page: ({ tab }, use) => use(tab.page),
  context: ({ page }, use) => use(page.context()),
});

async function onStage(engine, { build, ...options }, steps) {
  const stage = await openStage(engine, { ...options, loadLibrary: (name) => bundle(name, build) });
  try {
    return await steps(stage);
  } finally {
    await stage.close();
    expect.soft(stage.problems(), 'uncaught errors').toEqual([]);
  }
}

/**
 * A test body that takes the steps without the library and with it. Both must return the same, which must match
 * `expected` if given. The library must make no full load, unless `handsOver` is set. In the engines that `oddIn`
 * names, the plain browser is no guide, and the library must match `expected`.
 */
export function twin(steps, { expected, handsOver = false, oddIn = [], build = 'production' } = {}) {
  return async ({ engine, contextOptions }) => {
    const take = (library) =>
      onStage(engine, { library, contextOptions, build }, async (stage) => {
        const result = await steps(stage);
        expect(result, 'the result of the steps').toBeDefined();
        if (library && !handsOver) expect(stage.tab).toHaveStayed();
        return withoutPorts(result, stage);
      });
    if (oddIn.includes(engine.name)) {
      expect({ result: await take(true) }, 'the library').toMatchObject({ result: expected });
      return;
    }
    const plain = await base.step('without the library', () => take(false));
    if (expected !== undefined) expect({ result: plain }, 'the plain browser').toMatchObject({ result: expected });
    expect(await base.step('with the library', () => take(true)), 'the library against the plain browser').toEqual(
      plain,
    );
  };
}

/** The two runs listen on different ports, so their origins are given names. */
function withoutPorts(result, { site, other }) {
  const json = JSON.stringify(result);
  return JSON.parse(json.replaceAll(site.origin, 'http://site').replaceAll(other.origin, 'http://other'));
}
