// The changes that a trial makes to each page on its way to the browser.
import { parse } from 'parse5';
import { parseLooseJson } from '../../../shared/loose-json';
import { attributesOf, elementsIn, toAsciiAttribute, type TreeElement } from '../../elements';

export type Edit = (page: Buffer) => Buffer;

export interface DropInOptions {
  keepScripts?: string;
  reloadScripts?: string;
  ignore?: string[];
}

/** What a script is known by: the name of its file. */
export function fileNameOf(address: string): string {
  const [path = ''] = address.trim().split(/[?#]/);
  return path.slice(path.lastIndexOf('/') + 1);
}

export function markScripts(names: string[], value: string): Edit {
  const isNamed = (script: TreeElement): boolean => names.includes(fileNameOf(attributesOf(script).get('src') ?? ''));
  return (page) => setAttribute(page, scriptsIn(page).filter(isNamed), 'spx-eval', value);
}

/** Adds to what the drop-in's tag has. Only a script that runs once may come before that tag. */
export function addOptions(added: DropInOptions): Edit {
  return (page) => {
    const tag = scriptsIn(page).find((script) => {
      const attributes = attributesOf(script);
      return attributes.has('src') && attributes.get('spx-eval') !== 'false';
    });
    if (!tag) return page;
    const text = attributesOf(tag).get('data-options')?.trim() ?? '';
    const options = parseLooseJson(text.startsWith('{') ? text : `{${text}}`) as Record<string, unknown>;
    for (const [name, value] of Object.entries(added)) {
      const all = [options[name] || [], value].flat();
      options[name] = Array.isArray(value) ? all : all.join();
    }
    return setAttribute(page, [tag], 'data-options', JSON.stringify(options));
  };
}

/** As Latin-1, each position in the text is that of its byte. */
function scriptsIn(page: Buffer): TreeElement[] {
  const tree = parse(page.toString('latin1'), { sourceCodeLocationInfo: true });
  return [...elementsIn(tree)].filter(({ tagName }) => tagName === 'script');
}

/** Of two attributes with one name, the browser takes the first. */
function setAttribute(page: Buffer, scripts: TreeElement[], name: string, value: string): Buffer {
  const places = scripts.map(({ sourceCodeLocation }) => (sourceCodeLocation?.startOffset ?? 0) + '<script'.length);
  const parts = [0, ...places].map((start, index) => page.toString('latin1', start, places[index]));
  return Buffer.from(parts.join(` ${name}="${toAsciiAttribute(value)}"`), 'latin1');
}
