// A lint rule that holds the source to the oldest supported browsers, by TypeScript's types and MDN's data.
import { createRequire } from 'node:module';

const compat = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** TypeScript's names for what MDN files under another. */
const ALIASES = { ReadonlyArray: 'Array', ReadonlySet: 'Set', ReadonlyMap: 'Map', IteratorObject: 'Iterator' };

/** APIs that came together with another, so that a test for that one will do. */
const COMES_WITH = {
  cancelIdleCallback: 'requestIdleCallback',
  hidePopover: 'popover',
  showPopover: 'popover',
  togglePopover: 'popover',
  isTypeSupported: 'ImageDecoder',
};

function entryOf(name) {
  const plain = name.replace(/Constructor$/, '');
  return compat.api[plain] ?? compat.javascript.builtins[ALIASES[plain] ?? plain];
}

/** The names of a type and of all that it extends. MDN files a mixin's members under the types that include it. */
function namesOf(type) {
  if (type.isUnionOrIntersection()) return type.types.flatMap(namesOf);
  const bases = (type.target ?? type).getBaseTypes() ?? [];
  return [type.symbol?.name ?? '', ...bases.flatMap(namesOf)];
}

function findGlobal(name) {
  return entryOf(name) ?? compat.api.Window[name] ?? compat.api[name];
}

function findMember(type, name) {
  // The DOM's constructors have anonymous types, and MDN marks their members as static.
  const instance = type.getConstructSignatures()[0]?.getReturnType();
  const statics = instance && entryOf(instance.symbol?.name ?? '')?.[`${name}_static`];
  const names = namesOf(type);
  const members = names.map(entryOf).map((entry) => entry?.[name] ?? entry?.[`${name}_static`]);
  const isGlobal = names.includes('Window') || names.includes('globalThis');
  return statics ?? members.find(Boolean) ?? (isGlobal ? findGlobal(name) : undefined);
}

function isSupported(statements, oldest) {
  return [statements].flat().some(({ version_added: added, version_removed: removed, ...rest }) => {
    // Partial support counts, and is marked as removed where it became whole.
    const isPlain = (!removed || rest.partial_implementation) && !rest.flags && !rest.prefix && !rest.alternative_name;
    const version = `${added}`.replace('≤', '');
    return isPlain && /^\d/.test(version) && version.localeCompare(oldest, 'en', { numeric: true }) <= 0;
  });
}

/** Whether the code only asks if the API is there, or goes on without it. */
function isFeatureTest(node) {
  const { parent } = node;
  if (node.type === 'Property') return node.value.type === 'AssignmentPattern';
  if (parent.type === 'LogicalExpression') return parent.left === node || isFeatureTest(parent);
  if (parent.type === 'ChainExpression') return isFeatureTest(parent);
  if (parent.type === 'UnaryExpression') return parent.operator === '!' || parent.operator === 'typeof';
  return parent.test === node || (!!parent.optional && (parent.object === node || parent.callee === node));
}

export default {
  meta: { type: 'problem', schema: [{ type: 'object', additionalProperties: { type: 'string' } }] },
  create(context) {
    const { sourceCode, options } = context;
    const { program, getTypeAtLocation } = sourceCode.parserServices;
    const checker = program.getTypeChecker();
    const uses = [];
    /** A test for an API covers its uses in the same file. */
    const tested = new Set();

    const note = (node, name, entry) => {
      const support = entry?.__compat?.support;
      if (!support) return;
      const lacking = Object.entries(options[0]).filter(([browser, oldest]) => !isSupported(support[browser], oldest));
      if (isFeatureTest(node)) tested.add(name);
      if (lacking.length) uses.push({ node, name, browsers: lacking.map((pair) => pair.join(' ')).join(', ') });
    };
    const noteMember = (node, owner, name) => {
      const type = checker.getApparentType(getTypeAtLocation(owner).getNonNullableType());
      // A member that the code declares by itself is none of the browser's.
      const declarations = type.getProperty(name)?.declarations ?? [];
      const isBuiltIn = declarations.some((each) => program.isSourceFileDefaultLibrary(each.getSourceFile()));
      if (isBuiltIn) note(node, name, findMember(type, name));
    };

    return {
      'MemberExpression[computed=false]': (node) => noteMember(node, node.object, node.property.name),
      'ObjectPattern > Property[computed=false][key.type=Identifier]': (node) =>
        noteMember(node, node.parent, node.key.name),
      'BinaryExpression[operator="in"]': (node) => tested.add(node.left.value),
      'Program:exit'() {
        const { through, variables } = sourceCode.scopeManager.globalScope;
        for (const { identifier, isValueReference } of [...through, ...variables.flatMap((each) => each.references)]) {
          if (isValueReference) note(identifier, identifier.name, findGlobal(identifier.name));
        }
        for (const { node, name, browsers } of uses.filter(
          (use) => !tested.has(use.name) && !tested.has(COMES_WITH[use.name] ?? use.name),
        )) {
          context.report({ node, message: `${name} is missing from ${browsers}. Do without it, or test for it.` });
        }
      },
    };
  },
};
