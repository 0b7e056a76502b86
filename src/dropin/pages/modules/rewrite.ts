import { parse, type ImportSpecifier } from 'es-module-lexer/minimal/js';

/** The global through which rewritten code reaches its graph. */
export const HOOK = '$spxModule';

const STATIC = -1;
const META = -2;

export type Imports = readonly ImportSpecifier[];

/** Each `import`, `export … from`, `import()` and `import.meta`. Throws where the text is no JavaScript. */
export const importsIn = (text: string): Imports => parse(text)[0];

export const isStatic = ({ d }: ImportSpecifier): boolean => d === STATIC;

/**
 * The code with other specifiers for its static imports, and with `import()` and `import.meta` answered for the
 * module of this number. Its lines keep their numbers.
 */
export function rewrite(text: string, imports: Imports, id: number, replace: (specifier: string) => string): string {
  const edits = imports.map((found): [start: number, end: number, code: string] => {
    if (isStatic(found)) return [found.s - 1, found.e + 1, JSON.stringify(replace(found.n ?? ''))];
    if (found.d === META) return [found.s, found.e, `${HOOK}(${id}).meta`];
    // The real `import()` stays in the script, whose nonce it needs.
    return [found.ss, found.ss + 'import'.length, `${HOOK}(${id}).importWith(($url,$options)=>import($url,$options))`];
  });
  edits.sort(([one], [other]) => one - other);
  const pieces = edits.map(([start, , code], i) => text.slice(edits[i - 1]?.[1], start) + code);
  return pieces.join('') + text.slice(edits.at(-1)?.[1]);
}
