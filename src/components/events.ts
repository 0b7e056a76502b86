import { camelCase } from '../shared/directives';
import { parseTyped } from '../shared/loose-json';
import { auditMember } from './audit';
import type { Context } from './context';
import type { Slot } from './slot';
import { parseKeyed } from './syntax';
import type { WireOf } from './wires';

const KEY_NAMES: Record<string, string> = { esc: 'escape', space: ' ', comma: ',', period: '.' };

/** Calls the methods of components for the events that their directives name. */
export class Dispatcher {
  readonly #context: Context;
  readonly #wake: (slot: Slot) => void;

  /** `wake` mounts a slot that is waiting, as an event for it has come. */
  constructor(context: Context, wake: (slot: Slot) => void) {
    this.#context = context;
    this.#wake = wake;
  }

  /** Listens for the wire's event, and gives the function that stops. */
  listen(element: Element, wire: WireOf<'method'>): () => void {
    const { type, global, keys, options } = wire;
    const target = global ? window[global] : element;
    const deliver = options.once
      ? this.#deliverOnce(element, wire)
      : (event: Event) => this.#deliver(element, wire, event);
    const listener = (event: Event): void => {
      if (options.self && event.target !== element) return;
      if (keys.every((key) => hasKey(event as KeyboardEvent, key))) deliver(event);
    };
    // Browsers make some listeners on the window passive unless told not to, which would defeat `prevent`.
    target.addEventListener(type, listener, { capture: !!options.capture, passive: !!options.passive });
    return () => target.removeEventListener(type, listener, !!options.capture);
  }

  /** Gives each instance one call, as the element may outlive it. */
  #deliverOnce(element: Element, wire: WireOf<'method'>): (event: Event) => void {
    const currentOwner = (): unknown => this.#context.owners.find(element, wire.owner)?.instance;
    let served: unknown;
    return (event) => {
      if (served && served === currentOwner()) return;
      // Noted before the call, in case the method causes the same event, and after it, in case that woke the instance.
      served = currentOwner();
      const wasDelivered = this.#deliver(element, wire, event);
      served = wasDelivered ? currentOwner() : undefined;
    };
  }

  /** Says whether a component got the event, or will once it has mounted. */
  #deliver(element: Element, wire: WireOf<'method'>, event: Event): boolean {
    const { host, owners, registry } = this.#context;
    const slot = owners.find(element, wire.owner);
    if (!slot) return false;
    const mayWake = !wire.global && !slot.failed && registry.entries.has(slot.classKey);
    // Without a class the browser's own behaviour is the best there is, so nothing is prevented.
    if (!slot.mounted && !mayWake) return false;
    if (wire.options.prevent) event.preventDefault();
    if (wire.options.stop) event.stopPropagation();
    const attrs = readAttrs(element, slot, host.directives.prefix);
    const call = (): void => {
      const method = slot.instance?.findMethod(wire.member);
      if (method) slot.instance?.call(method, Object.assign(event, { attrs }));
      else if (DEVELOPMENT) auditMember(this.#context, element, wire);
    };
    if (slot.mounted) {
      call();
    } else {
      slot.queue.push(call);
      this.#wake(slot);
    }
    return true;
  }
}

/** The element's `spx-name:key` attributes for this component, typed. */
function readAttrs(element: Element, { names }: Slot, prefix: string): Record<string, unknown> {
  const entries = element.getAttributeNames().flatMap((attribute) => {
    const keyed = parseKeyed(attribute, prefix);
    if (!keyed || !names.includes(keyed.owner)) return [];
    return [[camelCase(keyed.member), parseTyped(element.getAttribute(attribute) ?? '')]];
  });
  return Object.fromEntries(entries);
}

function hasKey(event: KeyboardEvent, key: string): boolean {
  if (key === 'ctrl' || key === 'alt' || key === 'shift' || key === 'meta') return event[`${key}Key`];
  // Autofill sends key events that have no key.
  const pressed = event.key?.toLowerCase();
  return [key, `arrow${key}`, KEY_NAMES[key] ?? key].includes(pressed);
}
