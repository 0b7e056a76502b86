import type { Host } from './host';
import { complaintAbout, expected, parseActions, parseBindings, parseComponents, parseReferences } from './syntax';
import type { Action, Binding, ComponentName, Reference } from './syntax';

/** Attributes whose text the browser runs. */
const CODE = /^bind:(on|srcdoc)/i;

/** One item of a directive, with the attribute that it stands in. */
export type Wire = { attribute: string } & (
  | (ComponentName & { kind: 'component' })
  | (Reference & { kind: 'node' })
  | (Binding & { kind: 'state'; directive: string; name: string | undefined })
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
    this.#pattern = new RegExp(
      `^(?:${prefix}(component|node|on|model|bind)$|${prefix}(bind:|class:)(.+)|${prefix.slice(0, -1)}@(.+))`,
    );
  }

  readonly isDirective = (attribute: string): boolean => this.#pattern.test(attribute);

  /** A malformed value gives a warning, and no wires. */
  read(element: Element, attribute: string): Wire[] {
    const text = element.getAttribute(attribute) ?? '';
    try {
      const [kind, items] = this.parse(attribute, text);
      return items.map((item) => ({ ...item, attribute, kind }) as Wire);
    } catch (error) {
      if (DEVELOPMENT) this.#host.log.warn(complaintAbout(attribute, text, error as Error), element);
      return [];
    }
  }

  /** Throws where the value is malformed. */
  parse(attribute: string, text: string): [Wire['kind'], Reference[]] {
    const [, plain = 'on', named, name, event] = this.#pattern.exec(attribute) ?? [];
    const directive = named ?? plain;
    if (directive === 'component') return [directive, parseComponents(text)];
    if (directive === 'node') return [directive, parseReferences(text)];
    if (directive === 'on') return ['method', parseActions(text, event)];
    if (CODE.test(directive + name)) throw expected('target');
    if (directive === 'model' && text.includes('!')) throw expected('model');
    return ['state', parseBindings(text).map((binding) => ({ ...binding, directive, name }))];
  }
}
