// What a browser loads of dist/browser at each stage, and its gzipped size.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { root } from './install.js';

const read = (name) => readFileSync(join(root, 'dist/browser', name), 'utf8');

export const gzippedKb = (code) => gzipSync(code, { level: 9 }).length / 1024;

const namedIn = (file) => read(file).match(/spx-[\w-]+-[\da-f]{8}\.js/g) ?? [];

const withImports = (files) => [...new Set(files.flatMap((file) => [file, ...withImports(namedIn(file))]))];

/** The files of each stage, with their size in KB. */
export function measureStages() {
  const later = (name) => namedIn('spx.dropin.js').filter((file) => file.startsWith(`spx-${name}-`));
  const [navigation, pages] = [later('navigation'), later('pages')];
  const stage = (...files) => ({ files, kb: files.reduce((sum, file) => sum + gzippedKb(read(file)), 0) });
  return {
    'Main entry, before the first mount': stage('spx.min.js'),
    'Main entry, after a first visit': stage('spx.min.js', ...withImports(navigation)),
    'Drop-in, blocking the page': stage('spx.dropin.js'),
    'Drop-in, after a first visit': stage('spx.dropin.js', ...withImports([...navigation, ...pages])),
    'Components alone': stage('components.min.js'),
  };
}
