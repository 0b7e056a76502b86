import { parse, type AttributeSelector, type Selector } from 'css-what';
import { isInline } from './inline-runs';
import { Unsure } from './unsure';

export interface Tag {
  name: string;
  attributes: { name: string; value: string; namespace?: string }[];
}

/** What an element passes on to its children, one bit per compound. */
export interface Progress {
  /** The compounds that the element matches. */
  own: number;
  /** The compounds that the element or one of its ancestors matches. */
  inherited: number;
}

/** One part of a selector, such as `ul.menu` in `nav > ul.menu a`. */
interface Compound {
  bit: number;
  /** Where the compound before this one must have matched. */
  after?: keyof Progress;
  tests: Selector[];
}

/** One bit each, which also bounds the work that a header can ask for. */
const MAX_COMPOUNDS = 31;
const MAX_TESTS = 64;

const OPERATORS: Record<string, (actual: string, wanted: string) => boolean> = {
  exists: () => true,
  equals: (actual, wanted) => actual === wanted,
  element: (actual, wanted) => !!wanted && actual.includes(wanted) && actual.split(/[\t\n\f\r ]+/).includes(wanted),
  hyphen: (actual, wanted) => actual === wanted || actual.startsWith(`${wanted}-`),
  start: (actual, wanted) => !!wanted && actual.startsWith(wanted),
  end: (actual, wanted) => !!wanted && actual.endsWith(wanted),
  any: (actual, wanted) => !!wanted && actual.includes(wanted),
};

/**
 * Matches selectors while the page is parsed, with no look back. It takes only those that depend on nothing but an
 * element and its ancestors, because siblings and the content of other elements are what a cut removes.
 */
export class Matcher {
  /** For each selector, the bits of its last compounds. */
  readonly goals: number[];
  readonly #compounds: Compound[] = [];

  constructor(selectors: string[]) {
    this.goals = selectors.map((selector) => parse(selector).reduce((bits, chain) => bits | this.#add(chain), 0));
    if (this.#compounds.flatMap((compound) => compound.tests).length > MAX_TESTS)
      throw new Unsure('too many conditions');
  }

  /** The compounds that an element with this parent matches. */
  match(tag: Tag, parent: Progress): number {
    let own = 0;
    for (const { bit, after, tests } of this.#compounds) {
      if (after && !(parent[after] & (bit >> 1))) continue;
      if (tests.every((test) => passes(tag, test))) own |= bit;
    }
    return own;
  }

  /** Texts of which an inline element that matches a selector has at least one. Undefined where it need have none. */
  inlineClues(): string[] | undefined {
    const clues: string[] = [];
    for (const { bit, tests } of this.#compounds) {
      const isLast = this.goals.some((goal) => (goal & bit) !== 0);
      const isOtherTag = tests.some((test) => test.type === 'tag' && !isInline(test.name));
      if (!isLast || isOtherTag) continue;
      const attribute = tests.find((test) => test.type === 'attribute');
      if (!attribute) return;
      clues.push(attribute.value || attribute.name);
    }
    return clues;
  }

  #add(chain: Selector[]): number {
    let compound = this.#begin();
    for (const token of chain) {
      if (token.type === 'descendant') compound = this.#begin('inherited');
      else if (token.type === 'child') compound = this.#begin('own');
      else if (isSupported(token)) compound.tests.push(token);
      else throw new Unsure('a selector that a cut could change');
    }
    if (this.#compounds.some(({ tests }) => !tests.length)) throw new Unsure('an incomplete selector');
    return compound.bit;
  }

  #begin(after?: keyof Progress): Compound {
    if (this.#compounds.length === MAX_COMPOUNDS) throw new Unsure('too many selectors');
    const compound: Compound = { bit: 1 << this.#compounds.length, after, tests: [] };
    this.#compounds.push(compound);
    return compound;
  }
}

/** The page is read byte by byte, so only ASCII compares reliably in every charset. */
function isSupported(token: Selector): boolean {
  if (token.type === 'universal') return token.namespace === null;
  if (token.type !== 'tag' && token.type !== 'attribute') return false;
  if (token.namespace !== null || !/^[a-z0-9_@.:-]+$/.test(token.name)) return false;
  return token.type === 'tag' || (token.action in OPERATORS && /^[ -~]*$/.test(token.value));
}

function passes(tag: Tag, test: Selector): boolean {
  if (test.type === 'attribute') return hasAttribute(tag, test);
  return test.type !== 'tag' || tag.name === test.name;
}

function hasAttribute(tag: Tag, { name, action, value }: AttributeSelector): boolean {
  const compare = OPERATORS[action];
  if (!compare) throw new Unsure('an unknown operator');
  for (const attribute of tag.attributes) {
    if (attribute.name !== name || attribute.namespace) continue;
    if (compare(attribute.value, value)) return true;
    // Whether case counts depends on the attribute, the selector's flag and quirks mode.
    if (compare(attribute.value.toLowerCase(), value.toLowerCase())) throw new Unsure('a match but for case');
  }
  return false;
}
