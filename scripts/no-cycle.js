// A lint rule against import cycles. That of eslint-plugin-import-x passes over `import type`.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

function resolveImport(from, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(from), specifier.replace(/\.[jt]s$/, ''));
  return [`${path}.ts`, resolve(path, 'index.ts')].find(existsSync);
}

function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
  return importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? []);
}

/** The files by which imports lead from `from` to `to`, if they do. */
function findPath(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = findPath(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export default {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const { filename, cwd } = context;
    const seen = new Set();
    const check = (node) => {
      const target = node.source && resolveImport(filename, node.source.value);
      const path = target && findPath(target, filename, seen);
      if (!path) return;
      context.report({ node, message: `Import cycle: ${path.map((file) => relative(cwd, file)).join(' > ')}` });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
