// The manual and html-data.json must name all that the source offers. The names come from the source.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { siteAddress } from '../../docs/_theme/links.js';
import { outlineOf, renderPage } from '../../docs/_theme/markdown.js';
import { FEATURES } from '../../src/features/list';
import spx from '../../src/entries';
import { KERNEL_OPTIONS } from '../../src/boot/options';
import { VisitOptionTable } from '../../src/session/visit-options';
import { Directives, kebabCase } from '../../src/shared/directives';

const root = resolve(import.meta.dirname, '../..');
const read = (path) => readFileSync(join(root, path), 'utf8');
const filesIn = (folder, extension) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => join(folder, name));
const found = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

const sourceFiles = filesIn('src', '.ts');
const source = sourceFiles.map(read).join('\n');
const reference = filesIn('docs/reference', '.md').map(read).join('\n');

/** The public names that an interface declares, in whichever of the core's files that is. */
function membersOf(name) {
  const declaration = sourceFiles
    .filter(
      (file) =>
        /^src.((session|shared)\W.+|features.contract\.ts)$/.test(file) &&
        read(file).includes(`export interface ${name}`),
    )
    .flatMap((file) => [...ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest).statements])
    .filter((node) => ts.isInterfaceDeclaration(node) && node.name.text === name)
    .at(0);
  const isPublic = (member) => !member.jsDoc?.some(({ tags }) => tags?.some((tag) => tag.tagName.text === 'internal'));
  return declaration.members.filter(isPublic).flatMap((member) => member.name?.text ?? []);
}

/** For each row of a page's tables, the names in its first cell and the text of the second. */
function rowsOf(page) {
  return found(read(`docs/reference/${page}.md`), /^\| (`.*)/gm).map((row) => {
    const [first, second] = row.split(' | ');
    return { names: found(first, /`([\w.:@-]+)/g), second: second.trim() };
  });
}

function expectRows(page, names) {
  const listed = rowsOf(page).flatMap((row) => row.names);
  expect(names.length, 'the names found in the source').toBeGreaterThan(2);
  expect(
    names.filter((name) => !listed.includes(name)),
    `missing from ${page}.md`,
  ).toEqual([]);
}

const defaults = Object.assign({}, ...[KERNEL_OPTIONS, ...FEATURES].map((set) => set.defaults));
const options = Object.entries(defaults).flatMap(([name, value]) => [
  [name, value],
  ...(value.constructor === Object ? Object.entries(value).map(([key, inner]) => [`${name}.${key}`, inner]) : []),
]);

function directiveNames() {
  const names = [
    ...found(source, /\b(?:get|word|isOn|read|closest|all)(?<=directives\.\w+)(?:<\w+>)?\([^,]+, '([\w-]+)'/g),
    ...found(source, /visitOptions\.readWith\('(\w+)'/g).map(kebabCase),
    ...found(source, /SIDES = \[(.+?)\]/g).flatMap((list) => found(list, /'(\w+)'/g)),
    ...found(source, /directives\.(?:name|selector)\('([\w:-]+)'/g),
    ...found(source, /(?:isMarked|numberFor)\(\w+, '([\w-]+)'/g),
    ...found(read('src/node/server/drop.ts'), /'spx-([\w-]+)'/g),
    ...found(source, /\$\{prefix\}\(([\w|]+)\)/g).flatMap((choices) => choices.split('|')),
  ];
  // Those of a link are computed, so they are noted as they are asked for.
  const directives = Object.assign(new Directives('spx'), {
    ignores: () => false,
    read: (_, name) => void names.push(name),
  });
  new VisitOptionTable(directives, {}).read({ getAttributeNames: () => [] });
  return [...new Set(names)].map((name) => `spx-${name}`);
}

describe('the reference', () => {
  test('has each option, and no other', () => {
    const listed = rowsOf('options').flatMap((row) => row.names);
    expect(listed.sort()).toEqual(options.map(([name]) => name).sort());
  });

  test('gives the defaults that the source has', () => {
    const given = Object.fromEntries(rowsOf('options').map(({ names, second }) => [names[0], second]));
    const plain = options.filter(([, value]) => typeof value !== 'object');
    const written = plain.map(([name, value]) => [name, typeof value === 'string' ? `\`'${value}'\`` : `\`${value}\``]);
    expect(given).toMatchObject(Object.fromEntries(written));
  });

  test('has each member of spx, and no other', () => {
    const own = Object.getOwnPropertyNames(spx).filter((name) => !['length', 'name'].includes(name));
    const listed = rowsOf('methods').flatMap((row) => row.names.filter((name) => name.startsWith('spx.')));
    expect(listed.sort()).toEqual([...own, 'http.use'].map((name) => `spx.${name}`).sort());
  });

  test.each([
    ['methods', 'VisitOptions'],
    ['methods', 'HttpOptions'],
    ['events', 'Events'],
    ['events', 'Page'],
    ['plugins', 'Session'],
    ['plugins', 'Steps'],
    ['plugins', 'Visit'],
    ['storage', 'Entry'],
  ])('%s.md has each member of %s', (page, name) => expectRows(page, membersOf(name)));

  test('has each header of its own', () => expectRows('headers', found(source, /'(X-(?:SPX|PJAX)[\w-]*)'/g)));

  test('has each directive', () => {
    const mentioned = found(reference, /(spx-[a-z-]+:?)/g);
    expect(directiveNames().filter((name) => !mentioned.includes(name))).toEqual([]);
  });
});

describe('html-data.json', () => {
  const { globalAttributes } = JSON.parse(read('html-data.json'));
  const described = globalAttributes.filter(({ description }) => description).map(({ name }) => name);

  test('describes each directive that an author writes, and no other', () => {
    const setByLibrary = ['spx-loading', 'spx-progress-bar', 'spx-notice', 'spx-failed'];
    const written = directiveNames().filter((name) => !setByLibrary.includes(name));
    expect(described.filter((name) => !name.startsWith('spx@')).sort()).toEqual(written.sort());
  });

  test('offers the event syntax', () => expect(described).toContain('spx@click'));
});

describe('a page', () => {
  test.each([
    ['forms.md#sign-out', '/guide/forms/#sign-out'],
    ['../index.md', '/'],
    ['../chart.svg', '/chart.svg'],
    ['../../examples/shop/', '/shop/'],
    ['#here', '#here'],
    ['https://example.com/a.md', 'https://example.com/a.md'],
    ['../../README.md', undefined],
  ])('links %s to %s', (written, address) => expect(siteAddress(written, './guide/start.md')).toBe(address));

  test('keeps the text of a link to a file of the repository', () => {
    expect(renderPage('[tests](../tests/README.md)', './limits.md')).toMatch(/^<p><span [^>]+>tests<\/span><\/p>/);
  });

  test('is refused without a title', () => {
    expect(() => outlineOf('---\ntitle: A\n---', './a.md')).toThrow('./a.md must start with a "# Title"');
  });
});

describe('the README', () => {
  const readme = read('README.md');

  test('says what it is and starts it within its first screen', () => {
    const screen = readme.split('\n').slice(0, 30).join('\n');
    expect(screen).toMatch(/^spx-runtime is a /m);
    for (const step of ['npm start', 'npm test', '<script src="/spx/spx.dropin.js">', 'spx({']) {
      expect(screen).toContain(step);
    }
  });

  test('has no line that is too wide to read as plain text', () => {
    expect(readme.split('\n').filter((line) => line.length > 120)).toEqual([]);
  });
});

test.each(['README.md', 'CHANGELOG.md'])('each link of %s leads to a file, and to a heading of it', (file) => {
  const broken = found(read(file), /\]\((?!http)(.+?)\)/g).filter((link) => {
    const [path, id] = link.split('#');
    if (!existsSync(join(root, path))) return true;
    return id && !outlineOf(read(path), path).sections.some((section) => section.id === id);
  });
  expect(broken).toEqual([]);
});

describe('the tables', () => {
  const cellsOf = (row) => row.split(/(?<!\\)\|/).slice(1, -1);
  const tablesIn = (files) =>
    files.flatMap((file) => found(read(file), /((?:^\|.*\n)+)/gm)).map((table) => table.trim().split('\n'));

  test('have as many cells in each row as in their head', () => {
    const uneven = tablesIn(filesIn('docs', '.md')).flatMap(([head, ...rows]) =>
      rows.filter((row) => cellsOf(row).length !== cellsOf(head).length),
    );
    expect(uneven).toEqual([]);
  });

  // The search shows a row without the one above it.
  test('of the reference are in whole words, and no row leans on another', () => {
    const pages = filesIn('docs/reference', '.md');
    const cells = tablesIn(pages).flat().flatMap(cellsOf);
    expect(cells.length).toBeGreaterThan(500);
    expect(
      cells.filter((cell) => /\b(opts(?! in)|args|fn|cb|el|regex|ms)\b|^ (The same[,. ]|Does so)/.test(cell)),
    ).toEqual([]);
  });
});
