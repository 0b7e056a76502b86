import { toUrl } from '../../../shared/url';

type Specifiers = Map<string, string | undefined>;

interface Written {
  imports?: Record<string, unknown>;
  scopes?: Record<string, Record<string, unknown>>;
  integrity?: Record<string, string>;
}

/** The address that a specifier is, unless it is a bare one such as `lodash`. */
function asAddress(specifier: string, base: string): string | undefined {
  return /^(\.{0,2}\/|[a-z][a-z\d+.-]*:)/i.test(specifier) ? toUrl(specifier, base)?.href : undefined;
}

const longestFirst = (one: string, other: string): number => other.length - one.length;
const covers = (key: string, text: string): boolean => key === text || (key.endsWith('/') && text.startsWith(key));

/** A page's import maps as one. The browser knows only those of its first page. */
export class ImportMap {
  /** By scope. The empty one holds the top-level imports. */
  readonly #scopes = new Map<string, Specifiers>();
  readonly #integrity = new Map<string | undefined, string>();

  /** Where two maps have a key, the earlier counts. Throws where one is not JSON. */
  constructor(texts: string[], base: string) {
    for (const text of [...texts].reverse()) {
      const { imports = {}, scopes = {}, integrity = {} } = JSON.parse(text) as Written;
      this.#add('', imports, base);
      for (const [scope, specifiers] of Object.entries(scopes)) this.#add(new URL(scope, base).href, specifiers, base);
      for (const [key, hash] of Object.entries(integrity)) this.#integrity.set(asAddress(key, base), hash);
    }
  }

  integrityOf(address: string): string {
    return this.#integrity.get(address) ?? '';
  }

  /** Throws a `TypeError`, as a browser does, where the specifier leads nowhere. */
  resolve(specifier: string, referrer: string): string {
    const address = this.#find(specifier, referrer);
    if (!address) throw new TypeError(`Failed to resolve module specifier "${specifier}"`);
    return address;
  }

  #find(specifier: string, referrer: string): string | undefined {
    const address = asAddress(specifier, referrer);
    const name = address ?? specifier;
    const scopes = [...this.#scopes.keys()].filter((scope) => !scope || covers(scope, referrer));
    for (const scope of scopes.sort(longestFirst)) {
      const specifiers = this.#scopes.get(scope) as Specifiers;
      const [key] = [...specifiers.keys()].filter((each) => covers(each, name)).sort(longestFirst);
      if (key === undefined) continue;
      const target = specifiers.get(key);
      if (!target || key === name) return target;
      // `lib/../secret.js` may not leave the folder of `lib/`.
      const { href } = new URL(name.slice(key.length), target);
      return href.startsWith(target) ? href : undefined;
    }
    return address;
  }

  #add(scope: string, written: Record<string, unknown>, base: string): void {
    const specifiers = this.#scopes.get(scope) ?? new Map();
    for (const [key, target] of Object.entries(written)) {
      specifiers.set(asAddress(key, base) ?? key, typeof target === 'string' ? asAddress(target, base) : undefined);
    }
    this.#scopes.set(scope, specifiers);
  }
}
