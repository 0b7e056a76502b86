// Runs a user's tests against the built `spx-runtime/testing`, to see that they fail and how much they print.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtFolder, expect, test } from '../../support/index.js';

const root = join(import.meta.dirname, '../../..');

const COUNTER = `import spx from 'spx-runtime';
  import { mount } from 'spx-runtime/testing';
  class Counter extends spx.Component({ state: { clicks: 0 } }) {
    add() {}
    fail() { throw new Error('Broken'); }
  }
  const press = (method) => {
    const { container } = mount(Counter, '<button spx-component="counter" spx@click="counter.' + method + '"></button>');
    container.firstChild.click();
  };`;

/** Inside the checkout, where the test runner and the package's dependencies are found. */
async function runIn(cwd, files, ...args) {
  const installed = join(cwd, 'node_modules/spx-runtime');
  mkdirSync(installed, { recursive: true });
  cpSync(await builtFolder(), join(installed, 'dist'), { recursive: true });
  cpSync(join(root, 'package.json'), join(installed, 'package.json'));
  const all = { ...files, 'package.json': '{ "type": "module" }' };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(cwd, name), text);
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: '1' };
  return new Promise((done) =>
    execFile(process.execPath, args, { cwd, env }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, output: stdout + stderr }),
    ),
  );
}

test.describe.configure({ timeout: 90_000 });

// eslint-disable-next-line no-empty-pattern
test('in Vitest the test at fault fails, with no cleanup, in a few lines @chromium', async ({}, info) => {
  const files = {
    'vitest.config.js': `export default { test: { environment: 'happy-dom' } };`,
    'counter.test.js': `import { expect, test } from 'vitest';
      ${COUNTER}
      test('typo', () => press('ad'));
      test('error', () => press('fail'));
      test('fine', () => { press('add'); expect(spx.live()).toHaveLength(1); });`,
  };
  const vitest = join(root, 'node_modules/vitest/vitest.mjs');
  const { code, output } = await runIn(info.outputPath('app'), files, vitest, 'run');
  expect(output.match(/(?<=FAIL .* > )\w+/g), output).toEqual(['typo', 'error']);
  expect(output).toContain('2 failed | 1 passed');
  expect(output).toContain('counter.fail failed: Broken');
  expect(output.split('\n').length, output).toBeLessThan(80);
  expect(code).toBe(1);
});

// eslint-disable-next-line no-empty-pattern
test('with no runner, in the production build, both are errors too @chromium', async ({}, info) => {
  const files = {
    'main.js': `import { Window } from 'happy-dom';
      ${COUNTER}
      const window = new Window({ url: 'http://localhost/' });
      for (const name of Object.getOwnPropertyNames(window)) {
        if (!(name in globalThis) || /Event|Abort/.test(name)) globalThis[name] = window[name];
      }
      try { press('ad'); } catch (error) { console.log('Caught', error.message); }
      press('fail');`,
  };
  const { code, output } = await runIn(info.outputPath('app'), files, 'main.js');
  expect(output).toMatch(/Caught spx: <button> spx@click.*"ad"/);
  expect(output).toContain('counter.fail failed: Broken');
  expect(code).toBe(1);
});
