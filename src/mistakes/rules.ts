// The mistakes that show in an element's attributes alone. They need no DOM, so a build can look for them too.
import { eventHint } from '../components/hints';
import type { Host } from '../components/host';
import { complaintAbout } from '../components/syntax';
import { WireReader, type Wire } from '../components/wires';
import { Directives } from '../shared/directives';
import { createLog } from '../shared/log';
import { checkKeyed } from './keyed';
import { nearest } from './nearest';
import { NAMES, parserOf } from './values';

export type Attributes = ReadonlyMap<string, string>;

export interface Mistake {
  attribute: string;
  /** It starts with the attribute. */
  message: string;
}

const QUOTE_LENGTH = 80;

export class MarkupRules {
  readonly #directives: Directives;
  readonly #custom: string[];
  readonly #known: string[];
  readonly #wires: WireReader;

  /** `custom` are the site's own directives, without the prefix. */
  constructor(schema: string | null, custom: string[] = []) {
    const log = createLog(0);
    this.#directives = new Directives(schema, log);
    this.#custom = custom;
    this.#known = [...NAMES, ...custom.map((name) => name.toLowerCase())];
    this.#wires = new WireReader({ directives: this.#directives, log } as unknown as Host);
  }

  /** Whether the library reads nothing inside an element with these attributes. */
  hidesContent(attributes: Attributes): boolean {
    return attributes.has(this.#directives.name('ignore'));
  }

  check(attributes: Attributes): Mistake[] {
    const readings = new Map([...attributes].map(([attribute, text]) => [attribute, this.#read(attribute, text)]));
    const bearer = { wires: [...readings.values()].flatMap(({ wires }) => wires), id: attributes.get('id') };
    const { prefix } = this.#directives;
    // What a malformed directive would have named is unknown.
    const knowsOwners = prefix && ![...readings.values()].some(({ complaint }) => complaint);
    const checkOther = (attribute: string): string | undefined =>
      this.#checkName(attribute) ??
      this.#checkValue(attribute, attributes) ??
      (knowsOwners ? checkKeyed(attribute, prefix, bearer, this.#custom) : undefined);
    return [...readings].flatMap(([attribute, { complaint }]) => {
      const message = this.#wires.isDirective(attribute) ? complaint : checkOther(attribute);
      return message ? { attribute, message } : [];
    });
  }

  /** Reads a directive of components. Any other attribute has no wires. */
  #read(attribute: string, text: string): { wires: Wire[]; complaint?: string } {
    if (!this.#wires.isDirective(attribute)) return { wires: [] };
    try {
      const [kind, items] = this.#wires.parse(attribute, text);
      const wires = items.map((item) => ({ ...item, attribute, kind }) as Wire);
      return { wires, complaint: wires.map((wire) => (wire.kind === 'method' ? eventHint(wire) : '')).find(Boolean) };
    } catch (error) {
      return { wires: [], complaint: complaintAbout(attribute, text, error as Error) };
    }
  }

  #checkName(attribute: string): string | undefined {
    const { prefix } = this.#directives;
    const stem = prefix.slice(0, -1);
    // Without a prefix, a directive cannot be told from any other attribute.
    if (!prefix || !attribute.startsWith(stem)) return undefined;
    const meant = this.#meaningOf(attribute.slice(stem.length));
    return meant && `${attribute} is no directive. Did you mean ${stem}${meant}?`;
  }

  /** What a wrong name most likely stands for. Both start after `spx`. */
  #meaningOf(typed: string): string | undefined {
    const [, separator, name = ''] = /^([-:._@])(.*)/s.exec(typed) ?? [];
    if (!separator) return undefined;
    if (separator === '@') return '@click';
    if (separator !== '-') return this.#known.includes(name) ? `-${name}` : `@${name}`;
    // As other libraries write events: spx-on:click, spx-@click.
    const event = /^(?:on:|@)(.+)/.exec(name)?.[1];
    if (event) return `@${event}`;
    if (/^(bind:|class:?|data:?)$/.test(name) && !this.#known.includes(name)) return `-${name.replace(':', '')}:NAME`;
    // A name with a colon is data or a component's state.
    return /.:./.test(name) || this.#known.includes(name) ? undefined : `-${nearest(name, this.#known)}`;
  }

  #checkValue(attribute: string, attributes: Attributes): string | undefined {
    const directives = this.#directives;
    const name = attribute.slice(directives.prefix.length).replace(/^spx-/, '');
    if (directives.name(name) !== attribute) return undefined;
    const isFrame = ['frame', 'modal'].some((each) => attributes.has(directives.name(each)));
    const value = attributes.get(attribute)?.trim() ?? '';
    try {
      parserOf(name, isFrame)?.(value, directives);
    } catch (error) {
      return `${attribute}="${value.slice(0, QUOTE_LENGTH)}" ${(error as Error).message}`;
    }
  }
}
