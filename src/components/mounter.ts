import type { Morphed } from '../shared/morphed';
import type { Page } from '../shared/page';
import type { ComponentClass, HookContext } from './component';
import type { Context } from './context';
import { defer, MOMENTS } from './defer';
import { Instance, report } from './instance';
import type { SourceOf } from './match';
import { identityOf, type Slot } from './slot';

/** Mounts instances on slots, and saves them for when their slot comes back. */
export class Mounter {
  /** Unmounted instances, by the identity of the slot that they left. */
  readonly saved = new Map<string, Instance>();
  /** The page that the mounted instances are on. Unset before the first pass. */
  page: Page | undefined;
  /** While set, nothing is saved and state goes back to what the server sent. */
  isReset = false;
  readonly #context: Context;
  readonly #invalidate: (atOnce?: boolean) => void;
  /** The key that the page was shown and cached under. `spx.push` may since have given it another. */
  #pageKey = '';

  /** `invalidate` asks for another pass, as a slot that had to wait can now mount. */
  constructor(context: Context, invalidate: (atOnce?: boolean) => void) {
    this.#context = context;
    this.#invalidate = invalidate;
  }

  /** Called once the instances of the last page are unmounted, and before those of this one mount. */
  enter(page: Page): void {
    if (page !== this.page) this.#pageKey = page.key;
    this.page = page;
  }

  /** Ends a slot's wait for `spx-mount`. */
  wake(slot: Slot, atOnce?: boolean): void {
    if (slot.awake) return;
    slot.awake = true;
    slot.stopWaiting?.();
    this.#invalidate(atOnce);
  }

  /** Gives the slot an instance with settled state, where it can have one, and returns what runs the hooks that are due. */
  prepare(slot: Slot, page: Page, sourceOf: SourceOf): (() => void) | undefined {
    const source = sourceOf(slot.view);
    slot.instance ??= this.#obtain(slot, page);
    const { instance, mounted } = slot;
    if (!instance) return undefined;
    const isNew = instance.pageKey === undefined;
    const changes = instance.sync(slot, isNew ? undefined : source, sourceOf);
    instance.pageKey = this.#pageKey;
    instance.isStale = true;
    return () => {
      slot.mounted = true;
      if (isNew) this.connect(instance, page);
      if (!mounted) instance.call('onmount', hookContext(page));
      for (const call of changes) call();
      if (mounted && source.isTouched) instance.call('update', hookContext(page));
      for (const call of slot.queue.splice(0)) {
        if (slot.mounted) call();
      }
    };
  }

  unmount(slot: Slot, morphed?: Morphed): void {
    const { instance, mounted } = slot;
    const page = this.page ?? this.#context.host.page;
    slot.stopWaiting?.();
    slot.mounted = false;
    if (mounted) instance?.unmount(hookContext(page));
    instance?.release();
    slot.stopWaiting = undefined;
    // Its markup now holds what the component wrote, which is no news should the element come back.
    if (slot.fresh) slot.fresh = false;
    // Position means nothing among what scripts add and remove, so there an anonymous instance stays with its element.
    const isKept = instance?.define.keep !== false;
    if (!morphed && !slot.alias && isKept) return;
    slot.instance = undefined;
    const identity = identityOf(slot, page);
    if (instance) instance.last = slot.record;
    if (instance && identity && isKept && !this.isReset) this.saved.set(identity, instance);
  }

  protected createInstance(Class: ComponentClass, slot: Slot): Instance {
    return new Instance(Class, slot, this.#context);
  }

  protected connect(instance: Instance, page: Page): void {
    instance.call('connect', hookContext(page));
  }

  /** The slot's instance, unless it has to wait for `spx-mount` or for its class. */
  #obtain(slot: Slot, page: Page): Instance | undefined {
    const { host, registry } = this.#context;
    const registered = registry.entries.get(slot.classKey);
    if (!registered || slot.failed) return undefined;
    const until = !slot.awake && MOMENTS.exec(host.directives.get(slot.view, 'mount') ?? '')?.[1];
    if (until) {
      slot.stopWaiting ??= defer(slot.view, until.toLowerCase(), (atOnce) => this.wake(slot, atOnce));
      return undefined;
    }
    slot.awake = true;
    if (registry.isClass(registered)) return this.#reclaimOrCreate(registered, slot, page);
    slot.loading ??= registry.load(slot.classKey).then(
      () => this.#invalidate(),
      (error) => this.#fail(slot, error),
    );
    return undefined;
  }

  /** Takes the slot's instance out of the saved ones, or else makes one. */
  #reclaimOrCreate(Class: ComponentClass, slot: Slot, page: Page): Instance | undefined {
    const identity = identityOf(slot, page) ?? '';
    const instance = this.saved.get(identity);
    this.saved.delete(identity);
    try {
      return instance ?? this.createInstance(Class, slot);
    } catch (error) {
      this.#fail(slot, error);
      return undefined;
    }
  }

  #fail(slot: Slot, error: unknown): void {
    slot.failed = true;
    report(this.#context.host, slot.view, slot.name, error);
  }
}

/** The argument of a hook, which reads both as the page and as `{ page }`. */
export function hookContext(page: Page): HookContext {
  return { ...page, page };
}
