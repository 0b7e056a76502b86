// The built files that the tests run against. Each run builds its own, so that it never depends on dist/.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

const FILE_NAMES = { index: 'spx.min', compat: 'spx.compat.min', global: 'spx.global', dropin: 'spx.dropin' };
const codes = new Map();
let building;

async function buildAnew() {
  const { buildPackage } = await import('../../scripts/build/package.js');
  const folder = mkdtempSync(join(tmpdir(), 'spx-built-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  await buildPackage(folder, { minify: Boolean(process.env.MINIFY) });
  return (process.env.SPX_BUILT = folder);
}

/** A folder like dist/, with no types. Playwright's workers find the one that its global setup has built. */
export async function builtFolder(mode = 'production') {
  const folder = process.env.SPX_BUILT ?? (await (building ??= buildAnew()));
  return mode === 'development' ? join(folder, mode) : folder;
}

async function read(name, mode) {
  const folder = await builtFolder(mode);
  const isLater = name.startsWith('spx-');
  const file = join(folder, `${FILE_NAMES[name] ?? (isLater ? name : `${name}.min`)}.js`);
  if (existsSync(file)) return readFileSync(file, 'utf8');
  // `core`, `testing` and `server` are only for bundlers.
  const settings = { bundle: true, write: false, format: 'esm', target: 'es2022', logLevel: 'silent' };
  const nodePaths = [join(import.meta.dirname, '../../node_modules')];
  const { outputFiles } = await build({ ...settings, nodePaths, entryPoints: [join(folder, `${name}.js`)] });
  return outputFiles[0].text;
}

/** The code of an entry, of a plugin, or of a file that they load later. */
export function bundle(name = 'index', mode = 'development') {
  const key = `${mode}/${name}`;
  if (!codes.has(key)) codes.set(key, read(name, mode));
  return codes.get(key);
}

/** Routes for all files of the folder that a site copies, under `prefix`. */
export async function browserFiles(prefix = '/', mode = 'production') {
  const folder = mode === 'development' ? await builtFolder(mode) : join(await builtFolder(), 'browser');
  const headers = { 'cache-control': 'max-age=3600' };
  const routeOf = (name) => [prefix + name, () => ({ headers, body: readFileSync(join(folder, name)) })];
  return Object.fromEntries(readdirSync(folder).map(routeOf));
}
