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

/** What each folder of `src` may import from, besides itself and `shared`. */
const borders = {
  shared: [],
  morph: [],
  components: [],
  observers: [],
  server: [],
  check: [],
  session: ['morph', 'observers'],
  mounting: ['session', 'components'],
  features: ['session', 'morph', 'observers', 'components', 'mounting'],
  compat: ['api.ts', 'assemble.ts', 'features', 'session', 'morph', 'components', 'mounting'],
  testing: ['components', 'morph'],
  idiomorph: ['index.ts', 'morph'],
  devtools: ['index.ts', 'morph'],
  dropin: ['api.ts', 'assemble.ts', 'features', 'session', 'morph', 'observers'],
};
/** Any other folder is a plugin, which needs only the public types. */
const PLUGIN = ['index.ts'];

const zones = [
  ...foldersIn('src').map((folder) => ({
    target: `src/${folder}`,
    from: 'src',
    except: [...new Set([folder, 'shared', ...(borders[folder] ?? PLUGIN)])].map((name) => `./${name}`),
  })),
  ...foldersIn('src/features').map((feature) => ({
    target: `src/features/${feature}`,
    from: 'src/features',
    except: [...new Set([`./${feature}`, './contract.ts', './refresh'])],
    message: 'Features reach one another only through contract.ts, or by a call to the refresher.',
  })),
  {
    target: ['src/compat', 'src/dropin'],
    from: foldersIn('src/features').map((feature) => `src/features/${feature}`),
    message: 'An entry takes features from their list, so that any one of them can be deleted.',
  },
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
    ignores: ['src/server/**', 'src/check/**'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { browsers: { rules: { floor: browserFloor } } },
    rules: { 'browsers/floor': ['error', floor] },
  },
);
