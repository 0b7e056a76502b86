// Installs what a command needs, where it is missing. It uses only Node's own modules.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findChromium, findFirefox, findNchan, findNginx, findProgram } from './programs.js';

export const root = resolve(import.meta.dirname, '..');

/** Runs a command in the project's folder, and says whether it succeeded. */
export function run(command, args, env = {}) {
  const options = { cwd: root, stdio: 'inherit', shell: process.platform === 'win32', env: { ...process.env, ...env } };
  return spawnSync(command, args, options).status === 0;
}

export function stop(message) {
  console.error(message);
  process.exit(1);
}

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

function packagesAreCurrent() {
  return Object.entries(readJson('package-lock.json').packages).every(([path, { version, optional }]) => {
    if (!path) return true;
    return existsSync(join(root, path, 'package.json')) ? readJson(path, 'package.json').version === version : optional;
  });
}

export function installPackages() {
  if (packagesAreCurrent()) return;
  // "npm ci" empties node_modules first, which would break whatever else is running from it.
  const command = existsSync(join(root, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
  if (!run('npm', [...command, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']))
    stop('Could not install the packages.');
}

function installFromDebian(packages) {
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) return;
  run('apt-get', ['update', '-qq']);
  run('apt-get', ['install', '-qq', '--no-install-recommends', ...packages], { DEBIAN_FRONTEND: 'noninteractive' });
}

export function installChromium() {
  if (!findChromium()) installFromDebian(['chromium']);
  if (!findChromium()) run('npx', ['playwright', 'install', '--no-shell', 'chromium']);
  if (!findChromium()) stop('Install Chromium or Chrome (Debian: apt install chromium), or set CHROME_PATH to it.');
}

function installProgram(name, isInstalled, packages) {
  if (!isInstalled()) installFromDebian(packages);
  if (!isInstalled()) stop(`Install ${name} (Debian: apt install ${packages.join(' ')}).`);
}

export const installNginx = () => installProgram('nginx', findNginx, ['nginx-light']);

export const installNchan = () =>
  installProgram("nginx's Nchan module, or set NCHAN_MODULE to it", findNchan, ['libnginx-mod-nchan']);

export const installFirefox = () => installProgram('Firefox', findFirefox, ['firefox-esr']);

export function installWebKit() {
  const isInstalled = () => findProgram('WebKitWebDriver') && findProgram('Xvfb');
  installProgram('WebKitWebDriver and Xvfb', isInstalled, ['webkit2gtk-driver', 'xvfb']);
}

function hasDebianPackage(name) {
  const query = spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name], { encoding: 'utf8' });
  return query.stdout === 'installed';
}

/** For what has to be Debian's own build, because the tests rely on where its files are. */
export function installDebianPackages(packages) {
  const missing = () => packages.filter((name) => !hasDebianPackage(name));
  if (missing().length) installFromDebian(missing());
  if (missing().length) stop(`These tests need Debian packages. As root, run: apt install ${missing().join(' ')}`);
}
