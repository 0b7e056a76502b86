import { oneOf } from '../shared/directives';
import type { Morphed } from '../shared/morphed';
import type { Page } from '../shared/page';
import { defer } from './defer';
import { Instance, report, type Context } from './instance';
import type { SourceOf } from './match';
import { isClass, type Registry } from './registry';
import { keyOf, type Slot } from './slot';
import { isField } from './state';

/** Mounts instances on slots, and saves them for when their slot comes back. */
export class Mounter {
  /** Unmounted instances, by the key of the slot that they left. */
  readonly saved = new Map<string, Instance>();
  /** The page that the mounted instances are on. Unset before the first pass. */
  page: Page | undefined;
  /** While set, nothing is saved and state goes back to what the server sent. */
  isReset = false;
  readonly #context: Context;
  readonly #registry: Registry;
  readonly #invalidate: (atOnce?: boolean) => void;
  /** Whose state each bound field was last given. */
  readonly #painted = new WeakMap<Element, unknown>();
  /** The key that the page was shown and cached under. `spx.push` may since have given it another. */
  #pageKey = '';

  /** `invalidate` asks for another pass, as a slot that had to wait can now mount. */
  constructor(context: Context, registry: Registry, invalidate: (atOnce?: boolean) => void) {
    this.#context = context;
    this.#registry = registry;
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

  /** Gives the slot an instance with settled state, where it can have one, and returns the hooks that are due. */
  prepare(slot: Slot, sourceOf: SourceOf): (() => void) | undefined {
    const source = sourceOf(slot.view);
    const { page } = this.#context.host;
    const { mounted } = slot;
    if (slot.fresh !== undefined) slot.fresh = source.fresh ?? slot.fresh;
    const instance = (slot.instance ??= this.#obtain(slot));
    if (!instance) return;
    const isNew = instance.pageKey === undefined;
    const changes = isNew
      ? []
      : instance.sync(slot, mounted ? source : { fresh: slot.fresh, whole: slot.fresh !== undefined });
    instance.pageKey = this.#pageKey;
    for (const [element, key] of slot.binds) {
      const field = instance.fields.get(key);
      // What a visitor typed into a bound field stays, unless the field now belongs to another page.
      if (this.#painted.get(element) !== field || sourceOf(element).whole) instance.paint(element, key);
      if (isField(element)) this.#painted.set(element, field);
    }
    return () => {
      slot.mounted = true;
      if (isNew) instance.call('connect', { page });
      if (!mounted) instance.call('onmount', { page });
      for (const call of changes) call();
      if (mounted && source.fresh !== undefined) instance.call('update', { page });
      for (const call of slot.queue.splice(0)) if (slot.mounted) call();
    };
  }

  unmount(slot: Slot, morphed?: Morphed): void {
    const { instance, mounted } = slot;
    const page = this.page!;
    slot.stopWaiting?.();
    slot.mounted = false;
    if (mounted) instance!.call('unmount', { page });
    instance?.release();
    slot.stopWaiting = undefined;
    // Its markup now holds what the component wrote, which is no news should the element come back.
    slot.fresh &&= false;
    // Position means nothing among what scripts add and remove, so there an anonymous instance stays with its element.
    if (!morphed && !slot.alias) return;
    slot.instance = undefined;
    const key = instance && !this.isReset && keyOf(slot, page);
    if (key) this.saved.set(key, instance);
  }

  /** The saved instance or a new one, unless the slot has to wait for `spx-mount` or for its class. */
  #obtain(slot: Slot): Instance | undefined {
    const { host } = this.#context;
    const { view } = slot;
    const [name] = slot.names as [string];
    const entry = this.#registry.entries.get(name);
    if (!entry || slot.failed) return;
    const until = !slot.awake && host.directives.read(view, 'mount', oneOf('visible', 'idle', 'interaction'));
    if (until) return void (slot.stopWaiting ??= defer(view, until, (atOnce) => this.wake(slot, atOnce)));
    slot.awake = true;
    const fail = (error: unknown): undefined => {
      slot.failed = true;
      report(host, view, slot.name, error);
    };
    if (!isClass(entry)) return void (slot.loading ??= this.#registry.load(name).then(() => this.#invalidate(), fail));
    const key = keyOf(slot, host.page) ?? '';
    const saved = this.saved.get(key);
    this.saved.delete(key);
    try {
      return saved ?? new Instance(entry, slot, this.#context);
    } catch (error) {
      return fail(error);
    }
  }
}
