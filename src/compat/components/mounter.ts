import type { ComponentClass } from '../../components/component';
import type { Context } from '../../components/context';
import type { Instance } from '../../components/instance';
import type { SourceOf } from '../../components/match';
import { hookContext, Mounter } from '../../components/mounter';
import type { Slot } from '../../components/slot';
import type { Morphed } from '../../shared/morphed';
import type { Page } from '../../shared/page';
import { SpxInstance } from './instance';

/** Holds back the first `onmount` until an async `connect` has ended. */
export class SpxMounter extends Mounter {
  readonly #mounted: Set<Slot>;
  readonly #context: Context;
  readonly #invalidate: () => void;
  /** For each instance whose `connect` has been called, whether that has ended. */
  readonly #hasConnected = new WeakMap<Instance, boolean>();

  /** It keeps the slots that have mounted in `mounted`. */
  constructor(mounted: Set<Slot>, context: Context, invalidate: () => void) {
    super(context, invalidate);
    this.#mounted = mounted;
    this.#context = context;
    this.#invalidate = invalidate;
  }

  override prepare(slot: Slot, page: Page, sourceOf: SourceOf): (() => void) | undefined {
    const runHooks = super.prepare(slot, page, sourceOf);
    const { instance } = slot;
    if (!runHooks || !instance) return undefined;
    return () => {
      this.connect(instance, page);
      if (this.#context.host.signal.aborted) return;
      if (this.#hasConnected.get(instance)) {
        this.#mounted.add(slot);
        runHooks();
      } else if (slot.fresh) {
        // What `connect` writes to the markup must not pass for news from the server.
        slot.fresh = false;
      }
    };
  }

  override unmount(slot: Slot, morphed?: Morphed): void {
    this.#mounted.delete(slot);
    super.unmount(slot, morphed);
  }

  protected override createInstance(Class: ComponentClass, slot: Slot): Instance {
    return new SpxInstance(Class, slot, this.#context);
  }

  protected override connect(instance: Instance, page: Page): void {
    if (this.#hasConnected.has(instance)) return;
    const connecting = instance.call('connect', hookContext(page));
    this.#hasConnected.set(instance, !connecting);
    void connecting?.then(() => {
      this.#hasConnected.set(instance, true);
      this.#invalidate();
    });
  }
}
