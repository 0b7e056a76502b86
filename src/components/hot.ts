// Only in the development build: gives running components the class that was just saved.
import { HOT_UPDATE, type HotUpdate } from '../shared/hot';
import type { ComponentClass } from './component';
import type { Context } from './context';
import type { Instance } from './instance';
import type { Mounter } from './mounter';
import type { Slot } from './slot';

export class HotSwapper {
  readonly #context: Context;
  readonly #mounter: Mounter;
  readonly #invalidate: () => void;
  /** For each class that has been saved again, its next version. */
  readonly #successors = new WeakMap<object, ComponentClass>();
  /** The last instance of each slot that waits for a new one. */
  readonly #predecessors = new WeakMap<Slot, Instance>();
  /** Until then a name that is registered twice leaves its instances alone, as it does in production. */
  #hasUpdated = false;
  #mayRetry = false;

  constructor(context: Context, mounter: Mounter, invalidate: () => void) {
    this.#context = context;
    this.#mounter = mounter;
    this.#invalidate = invalidate;
    window.addEventListener(HOT_UPDATE, (event) => this.#accept(event as CustomEvent<HotUpdate>), {
      signal: context.host.signal,
    });
  }

  /** Called after each pass, as an instance of an old class may also come back with its page. */
  swapOutdated(slots: readonly Slot[]): void {
    if (!this.#hasUpdated) return;
    this.#registerSuccessors();
    for (const slot of slots) this.#inherit(slot);
    const due = slots.filter((slot) => this.#isOutdated(slot) || (slot.failed && this.#mayRetry));
    this.#mayRetry = false;
    for (const slot of due) this.#vacate(slot);
    if (due.length) this.#invalidate();
  }

  /** Whoever imported anything but a component would be left with the old one, so such a module is declined. */
  #accept(event: CustomEvent<HotUpdate>): void {
    const { registry } = this.#context;
    const { before, after } = event.detail;
    for (const [name, Old] of Object.entries(before)) {
      const New = after[name];
      if (!registry.isClass(Old) || !registry.isClass(New)) return;
      if (Old !== New) this.#successors.set(Old, New);
    }
    event.preventDefault();
    this.#hasUpdated = true;
    this.#mayRetry = true;
    this.#invalidate();
  }

  #registerSuccessors(): void {
    const { registry } = this.#context;
    for (const [key, registered] of registry.entries) {
      const New = this.#successors.get(registered);
      if (!New) continue;
      // A class that was loaded later goes by its loader's name, whatever its definition says.
      registry.entries.set(key, New);
      registry.register(key, New);
    }
  }

  #isOutdated({ instance, classKey }: Slot): boolean {
    const { registry } = this.#context;
    const registered = registry.entries.get(classKey);
    return !!instance && registry.isClass(registered) && instance.component.constructor !== registered;
  }

  /** The next pass makes a new instance, which finds the old one's state in the element's attributes. */
  #vacate(slot: Slot): void {
    const { instance } = slot;
    const { saved } = this.#mounter;
    this.#mounter.unmount(slot);
    for (const [identity, each] of saved) {
      if (each === instance) saved.delete(identity);
    }
    if (instance) this.#predecessors.set(slot, instance);
    slot.instance = undefined;
    slot.failed = false;
  }

  /** The new instance took the attributes for the server's, and would give way when the server's own came again. */
  #inherit(slot: Slot): void {
    const predecessor = this.#predecessors.get(slot);
    if (!predecessor || !slot.instance) return;
    this.#predecessors.delete(slot);
    for (const [key, entry] of slot.instance.entries) {
      const { sent, given } = predecessor.entries.get(key) ?? entry;
      Object.assign(entry, { sent, given });
    }
  }
}
