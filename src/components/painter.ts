import { listen } from '../shared/dom';
import { after } from '../shared/timing';
import { show, type Bind } from './binds';
import type { Field, Reading } from './fields';
import type { Host } from './host';
import { report, type Instance } from './instance';
import { meetBinds } from './models';
import type { Slot } from './slot';
import { toText } from './values';

/** A getter may read what another bind has written. One that never settles, as `Math.random()`, is left at that. */
const MAX_ROUNDS = 5;

/**
 * Keeps binds in step with state, a batch at a time. Nothing tracks what a getter reads: it is asked again after any
 * change to state, to the page or to a field, and so it may read whatever it likes.
 */
export class Painter {
  readonly #host: Host;
  readonly #slots: () => readonly Slot[];
  readonly #noteChanges: () => unknown;
  #isDue = false;
  #isPainting = false;
  #isFlushing = false;

  /** `noteChanges` takes in what has happened to the page. If that is anything, it calls `schedule`. */
  constructor(host: Host, slots: () => readonly Slot[], noteChanges: () => unknown) {
    this.#host = host;
    this.#slots = slots;
    this.#noteChanges = noteChanges;
    // Ahead of the component's own listeners, which then find the new state.
    for (const type of ['input', 'change'] as const) {
      listen(type, ({ target }) => this.#take((field) => field === target), host.signal);
    }
    // The fields change only after the event.
    const onReset = ({ target }: Event): unknown =>
      after(0, host.signal, () => this.#take(({ form }) => form === target));
    listen('reset', onReset, host.signal);
  }

  touch(instance: Instance): void {
    instance.isStale = true;
    this.schedule();
  }

  schedule(): void {
    if (!this.#isDue && !this.#isFlushing) queueMicrotask(() => this.#isDue && this.flush());
    this.#isDue = true;
  }

  flush(): void {
    this.#isDue = true;
    if (this.#isFlushing) return;
    this.#isFlushing = true;
    for (let round = 0; this.#isDue && round < MAX_ROUNDS; round++) {
      const slots = this.#slots();
      this.#isDue = false;
      for (const { instance } of slots) instance?.attempt('state', () => instance.settle().forEach((call) => call()));
      for (const slot of slots) this.paint(slot, slot.hasGetters);
      this.#noteChanges();
    }
    this.#isDue = false;
    this.#isFlushing = false;
  }

  /** Brings the binds of one component up to date, if it was written to. */
  paint(slot: Slot, evenIfNot?: boolean): void {
    const { instance } = slot;
    if (!slot.binds.length || !instance?.view || !(evenIfNot || instance.isStale) || this.#isPainting) return;
    const readings = new Map<string, Reading | undefined>();
    // A getter may read what this writes.
    if (instance.isStale) this.schedule();
    instance.isStale = false;
    this.#isPainting = true;
    for (const bind of slot.binds) {
      const { wire } = bind;
      slot.hasGetters ||= !instance.entries.has(wire.key);
      try {
        const reading = readings.get(wire.text) ?? read(instance, bind);
        readings.set(wire.text, reading);
        if (reading) show(bind, reading);
      } catch (error) {
        // A getter may need what `onmount` sets up.
        if (slot.mounted && !bind.hasFailed) report(this.#host, bind.element, wire.attribute, error);
        bind.hasFailed ||= slot.mounted;
      }
    }
    this.#isPainting = false;
  }

  #take(hasChanged: (field: Field) => boolean): void {
    for (const { instance, binds } of this.#slots()) {
      const changed = binds.filter(({ element, look }) => look && hasChanged(element as Field));
      if (!instance || !changed.length) continue;
      // A radio button that loses its tick gets no event.
      for (const bind of binds) if ((bind.element as Field).type === 'radio') bind.shown = undefined;
      meetBinds(instance, changed, () => ({ isTouched: true, isInput: true }));
      this.touch(instance);
    }
    this.schedule();
  }
}

function read(instance: Instance, { wire }: Bind): Reading | undefined {
  const [holder, key] = instance.locate(wire);
  if (!key) return undefined;
  const value = wire.isNegated ? !holder?.[key] : holder?.[key];
  return { value, text: toText(value) };
}
