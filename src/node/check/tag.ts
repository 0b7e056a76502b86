// Adds the library to a page of a site that does not have it.
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { parse, type DefaultTreeAdapterTypes } from 'parse5';
import { isBarePiece } from '../../shared/html';
import { toAsciiAttribute } from '../elements';
import { metaPolicies } from './meta-policy';
import type { Options } from './options';
import { ADDED_FOLDER } from './protocol';
import { escapeHtml } from './report/escape';

type Node = DefaultTreeAdapterTypes.ChildNode;

export interface AddedScript {
  url: string;
  code: string;
}

export interface Tag {
  scripts: AddedScript[];
  /** What the scripts load from beside themselves. */
  laterFiles: AddedScript[];
  /** The value of `data-options`, escaped. */
  options: string;
  /** For a policy that needs a nonce and has none. */
  nonce: string;
}

/** The tag goes before all content, so there is no need to parse a whole page. */
const PROLOGUE_BYTES = 65_536;
const FILE_NAME = /\w+\.js$/;
const BYTE_ORDER_MARK = /^\xEF\xBB\xBF/;
/** With this, a policy disregards addresses. */
const STRICT_DYNAMIC = /'strict-dynamic'/i;
const SCRIPT_DIRECTIVE = /(^|[;,])\s*(script-src-elem|script-src|default-src)(?![\w-])[^;,]*/gi;

/** A file that is built beside this program. */
export function readBuilt(name: string): string {
  return readFileSync(new URL(name, import.meta.url), 'utf8');
}

/** Those of both builds, since `--script` may name an entry of either. */
function readLaterFiles(address: string): AddedScript[] {
  return ['./', './development/'].flatMap((folder) =>
    readdirSync(new URL(folder, import.meta.url))
      .filter((name) => /^spx-.*\.js$/.test(name))
      .map((name) => ({ url: address + name, code: readBuilt(folder + name) })),
  );
}

export function createTag({ url, script, boot, dropInOptions }: Options): Tag {
  const library = script ?? readBuilt(`development/${boot ? 'spx.global.js' : 'spx.dropin.js'}`);
  const folder = url.origin + ADDED_FOLDER;
  const scripts = [library, ...(boot ? [boot] : [])].map((code, index) => ({
    url: `${folder}${index ? 'boot' : 'spx'}.js`,
    code,
  }));
  // At this level the drop-in logs why a script made it load a page.
  const options = toAsciiAttribute(JSON.stringify({ ...dropInOptions, logLevel: 2 }));
  return { scripts, laterFiles: readLaterFiles(folder), options, nonce: randomUUID() };
}

/** Whether the reply is a whole page, rather than a piece that a script will insert. */
export function isWholePage(page: Buffer): boolean {
  return !isBarePiece(page.toString('latin1', 0, PROLOGUE_BYTES));
}

/** The page with the tag first in its head, after the charset, and allowed by its policies. Every other byte stays. */
export function withTag(page: Buffer, tag: Tag, headerPolicy: string): Buffer {
  const prologue = page.toString('latin1', 0, PROLOGUE_BYTES).replace(BYTE_ORDER_MARK, '   ');
  const nodes = parse(prologue, { sourceCodeLocationInfo: true }).childNodes;
  const metas = metaPolicies(nodes);
  const policies = [headerPolicy, ...metas.map(({ policy }) => policy)].join();
  const nonce = STRICT_DYNAMIC.test(policies) ? ` nonce="${nonceFor(policies, tag)}"` : '';
  const html = tag.scripts.map(({ url }) => `<script src="${url}"${nonce} data-options="${tag.options}"></script>`);
  // From the last to the first, so that the earlier places hold.
  const allowing = metas.reduceRight(
    (bytes, { policy, start, end }) => splice(bytes, start, end, `content="${escapeHtml(allowTag(policy, tag))}"`),
    page,
  );
  const at = startOfContent(nodes) ?? prologue.length;
  return splice(allowing, at, at, html.join(''));
}

function splice(bytes: Buffer, start: number, end: number, text: string): Buffer {
  return Buffer.concat([bytes.subarray(0, start), Buffer.from(text), bytes.subarray(end)]);
}

function startOfContent(nodes: Node[]): number | undefined {
  for (const node of nodes) {
    const isWrapper = node.nodeName === 'html' || node.nodeName === 'head' || !node.sourceCodeLocation;
    if (!isWrapper && !isPrologue(node)) return node.sourceCodeLocation?.startOffset;
    const start = 'childNodes' in node ? startOfContent(node.childNodes) : undefined;
    if (start !== undefined) return start;
  }
  return undefined;
}

function isPrologue(node: Node): boolean {
  if ('value' in node) return !node.value.trim();
  if (!('attrs' in node)) return true;
  return (
    node.nodeName === 'meta' && node.attrs.some(({ name, value }) => name === 'charset' || /charset=/i.test(value))
  );
}

function nonceFor(policy: string, tag: Tag): string {
  const directives = policy.match(SCRIPT_DIRECTIVE)?.filter((directive) => STRICT_DYNAMIC.test(directive));
  return /'nonce-([\w+/=-]+)'/i.exec(`${directives}`)?.[1] ?? tag.nonce;
}

/** A Content Security Policy that allows the tag's folder as well, and is otherwise the same. */
export function allowTag(policy: string, tag: Tag): string {
  return policy.replace(SCRIPT_DIRECTIVE, (directive) => {
    // Elsewhere a nonce would turn `unsafe-inline` off.
    const sources = STRICT_DYNAMIC.test(directive)
      ? [`'nonce-${nonceFor(policy, tag)}'`]
      : new Set(tag.scripts.map(({ url }) => url.replace(FILE_NAME, '')));
    return [directive.replace(/\s'none'/i, ''), ...sources].join(' ');
  });
}
