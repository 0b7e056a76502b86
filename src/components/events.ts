import { camelCase } from '../shared/directives';
import { parseTyped } from '../shared/loose-json';
import { after } from '../shared/timing';
import { auditMember } from './audit';
import type { Context } from './context';
import { passesFilter } from './filters';
import type { Painter } from './painter';
import type { Slot } from './slot';
import { parseKeyed } from './syntax';
import type { WireOf } from './wires';

/** Runs a call at once, later or never. */
type Pace = (call: () => void, slot: Slot) => void;

/** Calls the methods of components for the events that their directives name. */
export class Dispatcher {
  readonly #context: Context;
  readonly #painter: Painter;
  readonly #wake: (slot: Slot) => void;

  /** `wake` mounts a slot that is waiting, as an event for it has come. */
  constructor(context: Context, painter: Painter, wake: (slot: Slot) => void) {
    this.#painter = painter;
    this.#context = context;
    this.#wake = wake;
  }

  /** Listens for the wire's event, and gives the function that stops. */
  listen(element: Element, wire: WireOf<'method'>): () => void {
    const { type, global, keys, options } = wire;
    const target = options.outside ? document : (global && window[global]) || element;
    // What happens outside counts even where another listener stops it.
    const capture = !!(options.capture || options.outside);
    const pace = paceFor(wire);
    const listener = (event: Event): void => {
      if (options.self && event.target !== element) return;
      if (options.outside && event.composedPath().includes(element)) return;
      if (passesFilter(event as KeyboardEvent, keys)) this.#deliver(element, wire, event, pace);
    };
    // Browsers make some listeners on the window passive unless told not to, which would defeat `prevent`.
    target.addEventListener(type, listener, { capture, passive: !!options.passive });
    return () => target.removeEventListener(type, listener, capture);
  }

  /** Gives the event to its component, at once or when that has mounted. */
  #deliver(element: Element, wire: WireOf<'method'>, event: Event, pace: Pace): void {
    const { host, owners, registry } = this.#context;
    const { global, options } = wire;
    const slot = owners.find(element, wire.owner);
    if (!slot || isSpent(slot, element, wire)) return;
    // An event from elsewhere waits for a class that is loading, but does not end the wait for `spx-mount`.
    const mayWait = (slot.awake || !(global || options.outside)) && !slot.failed && registry.entries.has(slot.classKey);
    // Without a class the browser's own behaviour is the best there is, so nothing is prevented.
    if (!slot.mounted && !mayWait) return;
    if (options.prevent) event.preventDefault();
    if (options.stop) event.stopPropagation();
    const attrs = readAttrs(element, slot, host.directives.prefix);
    const call = (): void => this.#call(slot, element, wire, Object.assign(event, { attrs }));
    const paced = (): void => pace(call, slot);
    if (slot.mounted) {
      paced();
    } else {
      slot.queue.push(paced);
      this.#wake(slot);
    }
  }

  #call(slot: Slot, element: Element, wire: WireOf<'method'>, event: Event): void {
    const { instance } = slot;
    if (!instance || isSpent(slot, element, wire)) return;
    if (wire.options.once) {
      instance.spent ??= new WeakMap();
      instance.spent.set(element, [...(instance.spent.get(element) ?? []), JSON.stringify(wire)]);
    }
    const method = instance.findMember(wire.member, 'value');
    if (method) instance.call(method, event);
    else if (DEVELOPMENT) auditMember(this.#context, element, wire);
    this.#painter.paint(slot);
  }
}

/** `once` gives each instance one call, as the element may outlive it. */
function isSpent({ instance }: Slot, element: Element, wire: WireOf<'method'>): boolean {
  return !!instance?.spent?.get(element)?.includes(JSON.stringify(wire));
}

function paceFor({ options: { debounce, throttle = 0 } }: WireOf<'method'>): Pace {
  let cancel: (() => void) | undefined;
  let restsUntil = 0;
  return (call, { instance }) => {
    if (debounce && instance) {
      cancel?.();
      cancel = after(debounce, instance.signal, call);
    } else if (performance.now() >= restsUntil) {
      restsUntil = performance.now() + throttle;
      call();
    }
  };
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
