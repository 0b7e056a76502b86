import { after } from '../shared/timing';
import type { Context } from './context';
import { MOMENTS } from './defer';
import { bindHint, eventHint, stateHints } from './hints';
import type { Instance } from './instance';
import { normalize } from './names';
import { wrongTypeIn } from './state';
import type { Wire } from './wires';

/** Audits the page a task after each pass, so that what is registered right after `spx()` raises no false alarm. */
export class Auditor {
  readonly #context: Context;
  readonly #elements: Map<Element, { wires: Wire[] }>;
  #cancel: (() => void) | undefined;

  constructor(context: Context, elements: Map<Element, { wires: Wire[] }>) {
    this.#context = context;
    this.#elements = elements;
  }

  schedule(): void {
    const context = this.#context;
    this.#cancel?.();
    if (!this.#elements.size || context.host.signal.aborted) return;
    this.#cancel = after(0, context.host.signal, () => context.isHeld || audit(context, this.#elements));
  }
}

/** Warns of each directive that names a class, node, state or method that does not exist. */
export function audit(context: Context, elements: Map<Element, { wires: Wire[] }>): void {
  // One warning for each missing class is enough, however long the list that uses it.
  const missing = new Set<string>();
  for (const [element, { wires }] of elements) {
    for (const hint of hintsFor(context, element, wires)) context.host.log.warn(hint, element);
    for (const wire of wires) {
      if (wire.kind !== 'component') {
        auditMember(context, element, wire);
      } else if (!context.registry.entries.has(wire.owner) && !missing.has(wire.owner)) {
        missing.add(wire.owner);
        context.host.log.warn(`has no class for "${wire.member}"; pass one to spx.register`, element);
      }
    }
  }
}

function hintsFor({ host, owners }: Context, element: Element, wires: Wire[]): string[] {
  const events = wires.filter((wire) => wire.kind === 'method');
  const slots = owners.byElement.get(element) ?? [];
  const entries = slots.flatMap(({ instance }) => [...(instance?.entries.values() ?? [])]);
  const moment = slots.length ? host.directives.get(element, 'mount') : undefined;
  const isOdd = moment !== undefined && !MOMENTS.test(moment);
  return [
    ...(isOdd
      ? [`${host.directives.name('mount')}="${moment.slice(0, 80)}" must be one of: visible, idle, interaction`]
      : []),
    ...wires.flatMap((wire) => (wire.kind === 'state' && bindHint(element, wire)) || []),
    ...entries.flatMap((entry) => (entry.seen === entry.sent && wrongTypeIn(entry)) || []),
    ...events.flatMap((wire) => eventHint(wire) ?? []),
    ...slots.flatMap((slot) => stateHints(slot, host.directives.prefix, events.length > 0)),
  ];
}

function has(instance: Instance, kind: 'node' | 'state' | 'method', member: string): boolean {
  const key = normalize(member);
  if (kind === 'method') return !!instance.findMember(member, 'value');
  if (kind === 'state') return instance.entries.has(key) || !!instance.findMember(member, 'get');
  return instance.define.nodes?.some((node) => normalize(node) === key) ?? false;
}

export function auditMember(
  { host, owners, registry }: Context,
  element: Element,
  { attribute, kind, owner, member }: Exclude<Wire, { kind: 'component' }>,
): void {
  const slot = owners.find(element, owner);
  if (!slot && !registry.entries.has(owner)) {
    host.log.warn(`${attribute}: no component is called "${owner}"; check the name`, element);
  }
  if (slot?.instance && !has(slot.instance, kind, member)) {
    host.log.warn(`${attribute}: add the ${kind} "${member}" to ${slot.name}`, element);
  }
}
