import type { Host } from './host';
import { parseActions, parseComponents, parseReferences } from './syntax';
import type { Action, ComponentName, Reference } from './syntax';

/** One item of a directive, with the attribute that it stands in. */
export type Wire = { attribute: string } & (
  | (ComponentName & { kind: 'component' })
  | (Reference & { kind: 'node' })
  | (Reference & { kind: 'state' })
  | (Action & { kind: 'method' })
);

export type WireOf<Kind extends Wire['kind']> = Extract<Wire, { kind: Kind }>;

/** Reads the directives of components from attributes. */
export class WireReader {
  readonly #host: Host;
  readonly #pattern: RegExp;

  constructor(host: Host) {
    const { prefix } = host.directives;
    this.#host = host;
    this.#pattern = new RegExp(`^(?:${prefix}(component|node|bind|on)$|${prefix.slice(0, -1)}@(.+))`);
  }

  isDirective(attribute: string): boolean {
    return this.#pattern.test(attribute);
  }

  /** A malformed value gives a warning, and no wires. */
  read(element: Element, attribute: string): Wire[] {
    const [, directive, event] = this.#pattern.exec(attribute) ?? [];
    const text = element.getAttribute(attribute) ?? '';
    try {
      if (directive === 'component')
        return parseComponents(text).map((each) => ({ ...each, attribute, kind: 'component' }));
      if (directive === 'node') return parseReferences(text).map((each) => ({ ...each, attribute, kind: 'node' }));
      if (directive === 'bind') return parseReferences(text).map((each) => ({ ...each, attribute, kind: 'state' }));
      return parseActions(text, event).map((each) => ({ ...each, attribute, kind: 'method' }));
    } catch (error) {
      this.#host.log.warn(`${attribute}="${text.slice(0, 80)}" ${(error as Error).message}`, element);
      return [];
    }
  }
}
