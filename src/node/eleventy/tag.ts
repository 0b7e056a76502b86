// Adds the tag to a finished page. Every other character stays.
import { attributesOf, elementsIn, toAsciiAttribute, type Tree, type TreeElement } from '../elements';

export interface Page {
  text: string;
  tree: Tree;
  /** The address of the browser's files, which ends in a slash. */
  folder: string;
}

interface ImportMap {
  imports?: Record<string, string>;
}

const PLUGINS = ['transitions', 'router', 'actions', 'frames', 'idiomorph', 'pjax', 'streams', 'devtools'];

/** The file for each name that a site's module may import. */
const MODULES = [
  ['spx-runtime', 'spx.min.js'],
  ['spx-runtime/compat', 'spx.compat.min.js'],
  ...['components', ...PLUGINS].map((name) => [`spx-runtime/${name}`, `${name}.min.js`]),
];

export function withDropIn({ text, tree, folder }: Page, options: object): string {
  const json = JSON.stringify(options);
  const given = json === '{}' ? '' : ` data-options="${toAsciiAttribute(json)}"`;
  const at = placeForScripts(tree);
  return splice(text, at, at, `<script src="${toAsciiAttribute(folder)}spx.dropin.js"${given}></script>`);
}

/** Not every browser takes a second import map, so the page's own gets our names. Those that it has already stay. */
export function withModule({ text, tree, folder }: Page, script: string): string {
  const own = [...elementsIn(tree, isLive)].find(isImportMap)?.sourceCodeLocation;
  const ownMap = own ? (JSON.parse(text.slice(own.startTag?.endOffset, own.endTag?.startOffset)) as ImportMap) : {};
  const ours = Object.fromEntries(MODULES.map(([name, file]) => [name, folder + file]));
  const json = JSON.stringify({ ...ownMap, imports: { ...ours, ...ownMap.imports } }).replaceAll('<', '\\u003c');
  const rest = `${json}</script><script type="module" src="${toAsciiAttribute(script)}"></script>`;
  if (own?.startTag) return splice(text, own.startTag.endOffset, own.endOffset, rest);
  const at = placeForScripts(tree);
  return splice(text, at, at, `<script type="importmap">${rest}`);
}

/** Before the head's first script, or else at its end. The charset, which must come early, so keeps its place. */
function placeForScripts(tree: Tree): number {
  let end = tree.childNodes.find(({ nodeName }) => nodeName === '#documentType')?.sourceCodeLocation?.endOffset ?? 0;
  for (const element of elementsIn(tree, isLive)) {
    const { tagName, sourceCodeLocation: place } = element;
    if (tagName === 'body') break;
    if (!place) continue;
    if (tagName === 'script' || attributesOf(element).get('rel') === 'modulepreload') return place.startOffset;
    end = tagName === 'html' || tagName === 'head' ? (place.startTag?.endOffset ?? end) : place.endOffset;
  }
  return end;
}

function isLive({ tagName }: TreeElement): boolean {
  return tagName !== 'template';
}

function isImportMap(element: TreeElement): boolean {
  return element.tagName === 'script' && attributesOf(element).get('type')?.trim().toLowerCase() === 'importmap';
}

function splice(text: string, start: number, end: number, insert: string): string {
  return text.slice(0, start) + insert + text.slice(end);
}
