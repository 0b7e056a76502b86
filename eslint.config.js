import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';
import browserFloor from './scripts/browser-floor.js';
import noCycle from './scripts/no-cycle.js';

const foldersIn = (path) =>
  readdirSync(new URL(path, import.meta.url), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);

/** What each room of `src` may import from, besides itself and `shared`. */
const borders = {
  shared: [],
  morph: [],
  components: [],
  observers: [],
  session: ['morph', 'observers'],
  features: ['session/index.ts', 'morph', 'observers', 'components'],
  boot: ['session/index.ts', 'morph', 'observers', 'components', 'features'],
  compat: ['session/index.ts', 'morph', 'components', 'features', 'boot'],
  dropin: ['session/index.ts', 'morph', 'observers', 'features/contract.ts'],
  mistakes: ['components', 'features/actions/syntax.ts'],
  plugins: ['entries/index.ts', 'morph', 'mistakes'],
  node: ['components', 'morph', 'mistakes', 'entries/index.ts', 'entries/components.ts'],
};

/** The folders of `features` that only group features which load together. */
const GROUPS = ['navigation', 'update'];

const features = foldersIn('src/features').flatMap((name) =>
  GROUPS.includes(name) ? foldersIn(`src/features/${name}`).map((member) => `${name}/${member}`) : name,
);

const zones = [
  ...Object.entries(borders).map(([room, allowed]) => ({
    target: `src/${room}`,
    from: 'src',
    except: [...new Set([room, 'shared', ...allowed])].map((name) => `./${name}`),
  })),
  ...features.map((feature) => ({
    target: `src/features/${feature}`,
    from: 'src/features',
    except: [`./${feature}`, './contract.ts'],
    message: 'Features reach one another only through contract.ts.',
  })),
];

/** The oldest browsers that are supported. */
const floor = { chrome: '116', firefox: '124', safari: '17.4' };

const forbidden = [
  ['Program > VariableDeclaration[kind="let"]', 'Keep state in the kernel or in a feature, not in a module.'],
  ['PropertyDefinition[declare=true], PropertyDefinition[definite=true]', 'Set each field in the constructor.'],
  ['ReturnStatement > UnaryExpression[operator="void"]', 'One effect per statement.'],
  [
    ':not(ExpressionStatement, ForStatement, ForStatement > SequenceExpression) > AssignmentExpression',
    'One effect per statement.',
  ],
];

export default typescript.config(
  { ignores: ['dist', '**/_site', 'test-results', 'coverage'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX, local: { rules: { 'no-cycle': noCycle } } },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.js'] })],
    },
    rules: {
      'local/no-cycle': 'error',
      'import-x/no-restricted-paths': ['error', { zones }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      'max-lines-per-function': ['error', { max: 50 }],
      'no-nested-ternary': 'error',
      'no-restricted-syntax': ['error', ...forbidden.map(([selector, message]) => ({ selector, message }))],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/node/server/**', 'src/node/check/**', 'src/node/eleventy/**', 'src/node/vite/**'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { browsers: { rules: { floor: browserFloor } } },
    rules: { 'browsers/floor': ['error', floor] },
  },
);
