// The licences that must travel with the built files: ours, and those of the packages inside them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../install.js';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  if (!file) throw new Error(`${name} is bundled, but has no licence file.`);
  return `${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

export function noticesFor(files) {
  const folders = files.flatMap(({ moduleIds }) => moduleIds).flatMap((id) => PACKAGE_FOLDER.exec(id)?.[0] ?? []);
  return [root, ...new Set(folders.sort())].map(noticeOf).join(`\n${'-'.repeat(80)}\n\n`);
}
