// Adds the library to a page of a site that does not have it.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse, type DefaultTreeAdapterTypes } from 'parse5';
import type { Options } from './options';
import { ADDED_FOLDER } from './protocol';
import { escapeHtml } from './report/escape';

type Node = DefaultTreeAdapterTypes.ChildNode;

export interface AddedScript {
  url: string;
  code: string;
  integrity: string;
}

export interface Tag {
  scripts: AddedScript[];
  html: string;
}

/** The tag goes before all content, so there is no need to parse a whole page. */
const PROLOGUE_BYTES = 65_536;
const BYTE_ORDER_MARK = /^\xEF\xBB\xBF/;
const SCRIPT_DIRECTIVE = /(^|[;,])\s*(script-src-elem|script-src|default-src)(?![\w-])[^;,]*/gi;

/** A file that is built beside this program. */
export function readBuilt(name: string): string {
  return readFileSync(new URL(name, import.meta.url), 'utf8');
}

export function createTag({ url, script, boot, dropInOptions }: Options): Tag {
  const library = script ?? readBuilt(boot ? 'spx.global.js' : 'spx.dropin.js');
  const scripts = [library, ...(boot ? [boot] : [])].map((code, index) => ({
    url: `${url.origin}${ADDED_FOLDER}${index ? 'boot' : 'spx'}.js`,
    code,
    integrity: `sha256-${createHash('sha256').update(code).digest('base64')}`,
  }));
  // At this level the drop-in logs why a script made it load a page.
  const options = escapeHtml(JSON.stringify({ ...dropInOptions, logLevel: 2 }));
  // The page may have any encoding.
  const ascii = options.replace(/[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
  const tags = scripts.map(
    ({ url, integrity }) => `<script src="${url}" integrity="${integrity}" data-options="${ascii}"></script>`,
  );
  return { scripts, html: tags.join('') };
}

/** Whether the reply is a whole page, rather than a piece that a script will insert. */
export function isWholePage(page: Buffer): boolean {
  return /<(!doctype|html|head|body)[\s>]/i.test(page.toString('latin1', 0, PROLOGUE_BYTES));
}

/** The page with the tag first in its head, after the charset. Every other byte stays. */
export function withTag(page: Buffer, { html }: Tag): Buffer {
  const start = page.toString('latin1', 0, PROLOGUE_BYTES).replace(BYTE_ORDER_MARK, '   ');
  const at = startOfContent(parse(start, { sourceCodeLocationInfo: true }).childNodes) ?? start.length;
  return Buffer.concat([page.subarray(0, at), Buffer.from(html), page.subarray(at)]);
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

/** A Content Security Policy that allows the tag as well, and is otherwise the same. */
export function allowTag(policy: string, { scripts }: Tag): string {
  return policy.replace(SCRIPT_DIRECTIVE, (directive) => {
    // `strict-dynamic` disregards addresses, and elsewhere a hash would turn `unsafe-inline` off.
    const needsHash = /'strict-dynamic'/i.test(directive);
    const sources = scripts.map(({ url, integrity }) => (needsHash ? `'${integrity}'` : url));
    return [directive.replace(/\s'none'/i, ''), ...sources].join(' ');
  });
}
