import type { EnvironmentModuleNode, ESTree, Plugin } from 'vite';
import { CLIENT } from './names';

type Statement = ESTree.Program['body'][number];

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** On the module's first line, so that the source map holds, and so that a version which throws can be replaced too. */
const ACCEPT = `import { swapper as __spxSwapper } from '${CLIENT}'; import.meta.hot.accept(__spxSwapper(import.meta));`;

/** Has each module that may define components accept its own updates. The page declines those that turn out not to. */
export function swapComponents(): Plugin {
  const accepting = new Set<string | null>();
  return {
    name: 'spx-runtime:components',
    apply: 'serve',
    // By then TypeScript is JavaScript, and other plugins have claimed their modules.
    enforce: 'post',
    applyToEnvironment: ({ name }) => name === 'client',
    transform(code, id) {
      accepting.delete(id);
      if (!SCRIPT.test(id) || id.includes('/node_modules/')) return undefined;
      if (!code.includes('extends') || code.includes('import.meta.hot')) return undefined;
      if (!mayDefineComponents(this.parse(code).body)) return undefined;
      accepting.add(id);
      return { code: ACCEPT + code, map: null };
    },
    hotUpdate({ modules }) {
      // A subclass goes on extending the old class until its own module runs again.
      const isOurs = ({ id }: EnvironmentModuleNode): boolean => accepting.has(id);
      const reached = new Set(modules);
      for (const module of reached) {
        if (module.isSelfAccepting && !isOurs(module)) continue;
        for (const importer of module.importers) {
          if (!importer.acceptedHmrDeps.has(module)) reached.add(importer);
        }
      }
      return [...new Set([...modules, ...[...reached].filter(isOurs)])];
    },
  };
}

/** Whether the module has a subclass, and can run again: one that calls `spx()` or adds a listener cannot. */
function mayDefineComponents(statements: Statement[]): boolean {
  const declarations = statements.map((each) => ('declaration' in each && each.declaration) || each);
  const hasNoEffect = (each: Statement): boolean => each.type.endsWith('Declaration') || isRegistration(each);
  return declarations.some(declaresSubclass) && statements.every(hasNoEffect);
}

function declaresSubclass(node: ESTree.Node | null): boolean {
  if (node?.type === 'VariableDeclaration') return node.declarations.some(({ init }) => declaresSubclass(init));
  return (node?.type === 'ClassDeclaration' || node?.type === 'ClassExpression') && !!node.superClass;
}

/** `spx.register(Counter);` */
function isRegistration(statement: Statement): boolean {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'CallExpression') return false;
  const { callee } = statement.expression;
  if (callee.type !== 'MemberExpression') return false;
  return isNamed(callee.object, 'spx') && isNamed(callee.property, 'register');
}

function isNamed(node: ESTree.Node, name: string): boolean {
  return node.type === 'Identifier' && node.name === name;
}
