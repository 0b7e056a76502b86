import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { BrowserContextOptions } from 'playwright-core';
import { parseLooseJson } from '../../shared/loose-json';
import { decodeEscapes, toUrl } from '../../shared/url';
import { pageOf, quote, readAddress } from './address';
import { decode } from './encoding';
import { causeOf, CheckError } from './errors';

export interface Options {
  url: URL;
  sitemap?: URL;
  pages: number;
  rate: number;
  exclude: string[];
  allow: string[];
  ignoreRobots: boolean;
  /** What robots.txt says, once it has been read. */
  robots?: { refuses(url: URL): boolean; refused: Set<string> };
  /** The site's own directives. */
  directives: string[];
  /** The header for the name and password in the address. */
  authorization?: string;
  cookies: { name: string; value: string; url: string }[];
  storageState?: BrowserContextOptions['storageState'];
  insecure: boolean;
  dropInOptions?: object;
  boot?: string;
  /** The code of `--script`. */
  script?: string;
  ignore: string[];
  wait: number;
  hover: number;
  viewport: { width: number; height: number };
  browser?: string;
  json?: string;
  html?: string;
  strict: boolean;
  quiet: boolean;
}

const TEXT = { type: 'string' } as const;
const LIST = { type: 'string', multiple: true, default: [] as string[] } as const;
const FLAG = { type: 'boolean', default: false } as const;
const FLAGS = {
  pages: { ...TEXT, default: '20' },
  rate: { ...TEXT, default: '2' },
  sitemap: TEXT,
  exclude: LIST,
  allow: LIST,
  'ignore-robots': FLAG,
  directive: LIST,
  cookie: LIST,
  'storage-state': TEXT,
  insecure: FLAG,
  options: TEXT,
  boot: TEXT,
  script: TEXT,
  ignore: LIST,
  wait: { ...TEXT, default: '300' },
  hover: { ...TEXT, default: '200' },
  viewport: { ...TEXT, default: '1280x800' },
  browser: TEXT,
  json: TEXT,
  html: TEXT,
  strict: FLAG,
  quiet: FLAG,
  help: { ...FLAG, short: 'h' },
} as const;

type Parsed = ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>>;

/** Returns nothing where the user asks for help. */
export function readOptions(args: string[]): Options | undefined {
  const { values, positionals } = parse(args);
  if (values.help || positionals[0] === 'help') return undefined;
  const typed = addressIn(positionals);
  const url = new URL(pageOf(typed) + typed.hash);
  const credentials = decodeEscapes(`${typed.username}:${typed.password}`);
  if (values.options && values.boot) throw new CheckError('--options is for the drop-in, so it cannot go with --boot.');
  refuseSharedFiles(values);
  return {
    url,
    sitemap: sitemapOf(url, values.sitemap),
    pages: Math.floor(numberIn('pages', values.pages, 2, 1000)),
    rate: numberIn('rate', values.rate, 0.01, 100),
    exclude: values.exclude,
    allow: values.allow,
    ignoreRobots: values['ignore-robots'],
    directives: values.directive,
    authorization: typed.username ? `Basic ${Buffer.from(credentials).toString('base64')}` : undefined,
    cookies: values.cookie.flatMap((header) => cookiesIn(header, url)),
    storageState: ifGiven(values['storage-state'], readStorageState),
    insecure: values.insecure,
    dropInOptions: ifGiven(values.options, readDropInOptions),
    boot: values.boot,
    script: ifGiven(values.script, (file) => readFile('script', file)),
    ignore: values.ignore,
    wait: numberIn('wait', values.wait, 0, 10_000),
    hover: numberIn('hover', values.hover, 0, 10_000),
    viewport: viewportIn(values.viewport),
    browser: values.browser,
    json: ifGiven(values.json, (file) => (file === '-' ? file : outputFile('json', file))),
    html: ifGiven(values.html, (file) => outputFile('html', file)),
    strict: values.strict,
    quiet: values.quiet,
  };
}

function parse(args: string[]): Parsed {
  let parsed: Parsed;
  try {
    parsed = parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw new CheckError(`${causeOf(error).replace(/\.( .*)?$/, '')}. See spx-runtime --help.`);
  }
  const empty = Object.entries(parsed.values).find(([, value]) => [value].flat().includes(''));
  if (empty) throw new CheckError(`--${empty[0]} needs a value.`);
  return parsed;
}

function addressIn([command, address, extra]: string[]): URL {
  if (command !== 'check' || address === undefined) {
    throw new CheckError('Name the site to check, as in: spx-runtime check localhost:3000. See spx-runtime --help.');
  }
  if (extra !== undefined) throw new CheckError(`Name one address. ${quote(extra)} is one too many.`);
  return readAddress(address);
}

function ifGiven<T>(text: string | undefined, read: (text: string) => T): T | undefined {
  return text === undefined ? undefined : read(text);
}

function numberIn(name: string, text: string, least: number, most: number): number {
  const value = Number(text);
  if (value >= least && value <= most) return value;
  throw new CheckError(`--${name} takes a number from ${least} to ${most}, not "${text}".`);
}

function viewportIn(text: string): Options['viewport'] {
  const [, width, height] = /^\s*([1-9]\d{2,3})\s*[x×,]\s*([1-9]\d{2,3})\s*$/i.exec(text) ?? [];
  if (!width) throw new CheckError(`--viewport takes a size such as 390x844, not "${text}".`);
  return { width: Number(width), height: Number(height) };
}

function sitemapOf(url: URL, typed: string | undefined): URL | undefined {
  if (typed === undefined) return /\.(xml|txt)(\.gz)?$/i.test(url.pathname) ? url : undefined;
  const sitemap = typed.startsWith(url.host) ? toUrl(`//${typed}`, url) : toUrl(typed, url);
  if (sitemap?.origin !== url.origin)
    throw new CheckError(`--sitemap must be on ${url.origin}, and ${quote(typed)} is not.`);
  return new URL(pageOf(sitemap));
}

function cookiesIn(header: string, { origin }: URL): Options['cookies'] {
  const pairs = header.replace(/^\s*cookie:/i, '').split(';');
  return pairs
    .filter((pair) => pair.trim())
    .map((pair) => {
      const [, name, value = ''] = /^\s*([^=\s]+)\s*=(.*)$/.exec(pair) ?? [];
      if (!name) throw new CheckError('--cookie takes pairs such as "session=abc; theme=dark".');
      return { name, value: value.trim(), url: origin };
    });
}

function readFile(name: string, file: string): string {
  return decode(readBytes(name, file), `--${name} cannot read "${file}": it`);
}

function readBytes(name: string, file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new CheckError(`--${name} cannot read "${file}": ${causeOf(error).replace(/^\w+: |,.*/g, '')}.`);
  }
}

function readStorageState(file: string): Options['storageState'] {
  const text = readFile('storage-state', file);
  const problem = new CheckError(`--storage-state takes JSON with a list of "cookies", and "${file}" is not that.`);
  try {
    const { cookies, origins = [] } = JSON.parse(text);
    if (Array.isArray(cookies) && Array.isArray(origins)) return { cookies, origins };
  } catch {
    // The parser's message would quote the file, which holds secrets.
  }
  throw problem;
}

function readDropInOptions(text: string): object {
  try {
    return parseLooseJson(text.trim().startsWith('{') ? text : `{${text}}`) as object;
  } catch (error) {
    throw new CheckError(`--options ${causeOf(error)}`);
  }
}

/** A report must not replace the other report, or a file that the check reads. */
function refuseSharedFiles(values: Parsed['values']): void {
  const owners = new Map<string, string>();
  for (const name of ['storage-state', 'script', 'json', 'html'] as const) {
    const file = values[name];
    if (file === undefined || file === '-') continue;
    const owner = owners.get(resolve(file));
    if (owner) throw new CheckError(`--${owner} and --${name} name the same file, "${file}".`);
    owners.set(resolve(file), name);
  }
}

/** Fails now, rather than after the walk. */
function outputFile(name: string, file: string): string {
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  if (file === '-') throw new CheckError(`--${name} takes a file. Only --json can print its report.`);
  if (isFolder(file) || file.endsWith('/')) throw new CheckError(`--${name} takes a file, and "${file}" is a folder.`);
  if (!isFolder(dirname(resolve(file)))) throw new CheckError(`--${name} cannot write "${file}": no such folder.`);
  try {
    accessSync(existsSync(file) ? file : dirname(resolve(file)), constants.W_OK);
  } catch {
    throw new CheckError(`--${name} cannot write "${file}": writing is not permitted there.`);
  }
  return file;
}
