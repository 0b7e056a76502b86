// Runs the main browser tests in Firefox and WebKit, or in those that ENGINES names.
// Arguments go to Playwright in place of that list.
import { installChromium, installFirefox, installNginx, installPackages, installWebKit, run, stop } from './install.js';

const installers = { chromium: installChromium, firefox: installFirefox, webkit: installWebKit };
const mainTests =
  'links replies history forms head styles scripts accessibility swap leftovers in-place components dropin.*'
    .split(' ')
    .map((name) => `browser/.*/${name}.spec.js`);
const given = process.argv.slice(2);
const { ENGINES = 'firefox,webkit' } = process.env;

installPackages();
installNginx();
for (const name of ENGINES.split(',')) {
  if (!installers[name]) stop(`ENGINES names "${name}". The engines are ${Object.keys(installers).join(', ')}.`);
  installers[name]();
}
process.exitCode = run('npx', ['playwright', 'test', ...(given.length ? given : mainTests)], { ENGINES }) ? 0 : 1;
