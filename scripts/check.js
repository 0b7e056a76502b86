// Checks the work in one folder of src/: `npm run check -- features/forms`. Further arguments go to Playwright.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installChromium, installPackages, root, run, stop } from './install.js';

const [given = '', ...browserArgs] = process.argv.slice(2);
const folder = given.replace(/^(\.\/)?src\/|\/$/g, '');
const has = (path) => existsSync(join(root, path));
if (!folder || !has(`src/${folder}`)) stop('Name a folder of src/, as in: npm run check -- features/forms');

/** A folder's tests are in a folder or a file of its name. Without either, they are among those of its parent. */
function browserTestsOf(path) {
  const own = [`tests/browser/${path}/`, `tests/browser/${path}.spec.js`].filter(has);
  return own.length || !path.includes('/') ? own : browserTestsOf(path.slice(0, path.lastIndexOf('/')));
}

const unitTests = readdirSync(join(root, 'tests/unit'), { recursive: true })
  .map((name) => join('tests/unit', name))
  .filter((path) => path.endsWith('.test.js') && readFileSync(join(root, path), 'utf8').includes(`src/${folder}/`));
const browserTests = browserTestsOf(folder);

installPackages();
if (browserTests.length) installChromium();

const checks = {
  Types: ['tsc', '-p', /^src\/node\/(check|vite)/.exec(`src/${folder}`.replace('eleventy', 'check'))?.[0] ?? '.'],
  Lint: ['eslint', `src/${folder}`, ...unitTests, ...browserTests],
  Format: ['prettier', '--check', `src/${folder}`, ...unitTests, ...browserTests],
  ...(unitTests.length && { 'Unit tests': ['vitest', 'run', '--reporter=dot', ...unitTests] }),
  ...(browserTests.length && {
    'Browser tests': ['playwright', 'test', ...browserTests, '--project=chromium', ...browserArgs],
  }),
};

const failed = [];
for (const [name, args] of Object.entries(checks)) {
  console.log(`\n== ${name}`);
  if (!run('npx', args)) failed.push(name);
}
if (failed.length) stop(`\nFailed: ${failed.join(', ')}`);
console.log(`\nPassed: ${Object.keys(checks).join(', ')}`);
