// Runs the code of docs/recipes in the frameworks that it is written for. Arguments go to Playwright.
import { installChromium, installDebianPackages, installPackages, run, stop } from './install.js';

const debianPackages = {
  // Debian's `rails` adds Webpacker to these two, and with it a Node that conflicts with newer ones.
  rails: ['ruby-rails', 'puma'],
  django: ['python3-django'],
  laravel: ['php-laravel-framework', 'php-cli'],
  wordpress: ['wordpress', 'wordpress-theme-twentytwentyone', 'mariadb-server-core', 'php-cli', 'php-mysql', 'php-xml'],
};

installPackages();
installChromium();
installDebianPackages([...new Set(Object.values(debianPackages).flat())]);
// The recipes name the files of dist/.
if (!run('node', ['scripts/build.js'])) stop('The build failed.');
const config = 'tests/recipes/playwright.config.js';
process.exitCode = run('npx', ['playwright', 'test', '--config', config, ...process.argv.slice(2)]) ? 0 : 1;
