import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Names } from '../../src/dropin/pages/code/names';
import { Source } from '../../src/dropin/pages/code/source';

const namesOf = (code) => new Source(code).lexicalNames.sort().join(' ');

test.each([
  ['const a = 1, b = [2, c], d = f(x, y)', 'a b d'],
  ['let a, b\nc, d', 'a b'],
  ['const a = 1\nlet b = a\n  + c\nclass C extends D {}', 'C a b'],
  ['const { a, b: c, d = 1, ...e } = o, [f, , [g]] = p', 'a c d e f g'],
  ['if (x) { const a = 1 } for (const b of c) {} function f() { let d }', ''],
  ['var A = class B {}; x.const = 1; x = { class: 1, let: 2 }', ''],
  ['"const a = 1"; /* let b; */ /[{]const c = /.test(`${{ x: `}` }} const d = `); const e = 1', 'e'],
  ['function f() {}const a=1;class B{}let c', 'B a c'],
  ['let a // no value\nconst /* here */ b = 1', 'a b'],
])('the top-level names of %s', (code, names) => expect(namesOf(code)).toBe(names));

test('they are the names that an engine refuses to declare again', () => {
  const forms = [
    (name) => `const ${name} = 1`,
    (name) => `let ${name}`,
    (name) => `class ${name} {}`,
    (name) => `const { length: ${name} } = "a, b"`,
    (name) => `let _${name} = [1, 2], ${name} = /,/`,
    (name) => `var ${name} = () => { const inner = 1 }`,
    (name) => `{ let ${name} }`,
    (name) => `void \`const ${name} = \${1}\``,
  ];
  const statements = fc.array(fc.tuple(fc.constantFrom(...forms), fc.constantFrom(';', '\n', ' // ;\n', ';\r\n')));
  const property = fc.property(statements, (parts) => {
    const code = parts.map(([form, end], i) => form(`n${i}`) + end).join('');
    const context = {};
    runInNewContext(code, context);
    const isLexical = (name) => {
      try {
        runInNewContext(`var ${name}`, context);
        return false;
      } catch {
        return true;
      }
    };
    const candidates = parts.flatMap((_, i) => [`n${i}`, `_n${i}`]);
    expect(namesOf(code)).toBe(candidates.filter(isLexical).sort().join(' '));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each([
  'const a = 1 // one\nread()',
  'class b {}const a=1;let c;read()',
  'const b = class B\n  extends Object {}, a = 1\nread()',
  'const { length: a } = `${{ x: 1 }.x}`; read(); // the end',
])('an enclosed script shares a constant before its next statement: %s', (code) => {
  const window = {};
  vi.stubGlobal('window', window);
  const enclosed = new Names([]).enclose(new Source(code), []);
  const seen = [];
  runInNewContext(enclosed, Object.assign(window, { window, read: () => seen.push(window.a) }));
  vi.unstubAllGlobals();
  expect(seen).toEqual([1]);
});

test('a read is a mention in code, of a name that the script does not declare', () => {
  const reads = (code) => new Source(code).reads('a');
  expect(['f(a)', '`${a}`', '"a"', '// a', 'x?.a', 'const a = 1'].filter(reads)).toEqual(['f(a)', '`${a}`']);
});

test('an import is a call', () => {
  const imports = (code) => new Source(code).hasImport;
  const codes = ['f(() => import(g(x)))', '"import(x)"', 'a.import(x)', 'x = { import(file) {} }'];
  expect(codes.filter(imports)).toEqual(['f(() => import(g(x)))']);
});

test('a mention is a whole name that is no property', () => {
  const mentions = (code) => new Source(code).mentions('$a');
  expect(['f($a)', '[...$a]', 'x.$a', '$ab', 'b$a'].map(mentions)).toEqual([true, true, false, false, false]);
});
