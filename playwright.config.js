import { defineConfig } from '@playwright/test';

const engines = (process.env.ENGINES ?? 'chromium').split(',');

const projectFor = (name) => ({
  name,
  use: { engineName: name },
  grepInvert: name === 'chromium' ? undefined : new RegExp(`@chromium|@not-${name}`),
});

const backForwardCache = {
  name: 'back-forward-cache',
  use: { engineName: 'chromium', backForwardCache: true },
  testMatch: ['history', 'storage', 'return', 'outdated', 'shop', 'random-walk'].map(
    (name) => `browser/**/${name}.spec.js`,
  ),
  // With the cache on, the plain browser keeps more than any library could, and is no guide for these.
  grepInvert: /in step with the plain browser|@loads-anew/,
};

export default defineConfig({
  testDir: 'tests',
  testMatch: ['browser/**/*.spec.js', 'cases/*/*.spec.js'],
  globalSetup: './tests/support/setup.js',
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  timeout: 30_000,
  reporter: 'dot',
  projects: [...engines.map(projectFor), ...(engines.includes('chromium') ? [backForwardCache] : [])],
});
