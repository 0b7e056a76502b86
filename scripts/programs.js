// Finds the programs that the tests need.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';

const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin', '/opt/homebrew/bin'];

/** The path of the first of these programs that is installed. */
export function findProgram(...names) {
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export function findChromium() {
  const { CHROME_PATH } = process.env;
  if (CHROME_PATH && !existsSync(CHROME_PATH)) throw new Error(`CHROME_PATH names ${CHROME_PATH}, which is not there.`);
  const usualPlaces = [
    '/opt/google/chrome/chrome',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ];
  return (
    CHROME_PATH ||
    findProgram('chromium', 'google-chrome-stable', 'google-chrome', 'chromium-browser') ||
    usualPlaces.find(existsSync) ||
    // Loaded late, because this file also runs before the packages are installed.
    [createRequire(import.meta.url)('playwright-core').chromium.executablePath()].find(existsSync)
  );
}

export const findNginx = () => findProgram('nginx');

export const findNchan = () =>
  [process.env.NCHAN_MODULE ?? '', '/usr/lib/nginx/modules/ngx_nchan_module.so'].find(existsSync);

export const findFirefox = () => findProgram('firefox-esr', 'firefox');
