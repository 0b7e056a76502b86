import type { Morphed } from '../shared/morphed';
import { Audit } from './audit';
import { Changes } from './changes';
import type { ComponentInstance } from './component';
import type { Host } from './host';
import type { Context } from './instance';
import { matchSlots, positionsOf, traceSources, type SourceOf } from './match';
import { Mounter } from './mounter';
import type { Registry } from './registry';
import { Owners, type Slot } from './slot';
import { fold } from './syntax';
import { Wiring } from './wiring';

export interface ComponentInfo {
  name: string;
  alias: string | undefined;
  mounted: boolean;
  instance: ComponentInstance;
}

/** Keeps the instances in step with the page. Nothing mounts before the first `flush`. */
export class Components {
  readonly #host: Host;
  readonly #context: Context;
  readonly #owners = new Owners();
  readonly #wiring: Wiring;
  readonly #changes: Changes;
  readonly #mounter: Mounter;
  readonly #audit: Audit;
  /** In document order. */
  #slots: Slot[] = [];
  #isBusy = false;

  constructor(host: Host, registry: Registry) {
    this.#host = host;
    this.#context = { host, held: true, nodes: (slot, node) => this.#findNodes(slot, node) };
    this.#mounter = new Mounter(this.#context, registry, (atOnce) => this.#invalidate(atOnce));
    this.#wiring = new Wiring(host, this.#owners, registry, (slot) => this.#mounter.wake(slot, true));
    this.#changes = new Changes(this.#context, this.#owners, this.#wiring, () => this.#reconcile());
    this.#audit = new Audit(this.#context, this.#wiring, registry);
    registry.onchange = () => this.#invalidate(true);
    host.signal.addEventListener('abort', () => {
      registry.onchange = undefined;
      this.#context.held = true;
      this.#changes.stop();
      this.#audit.cancel();
      for (const slot of this.#slots.splice(0)) this.#mounter.unmount(slot);
      this.#wiring.sweep(true);
      this.#mounter.saved.clear();
      this.#owners.first.clear();
    });
  }

  /** Mounts, updates and unmounts whatever is due, and ends a `hold`. */
  flush(morphed?: Morphed): void {
    if (this.#host.signal.aborted) return;
    this.#changes.note();
    this.#context.held = false;
    this.#changes.isStale = true;
    this.#reconcile(morphed ?? (this.#mounter.page ? undefined : { roots: [], kind: 'swap', fresh: true }));
  }

  /** Leaves the page alone until the next `flush`. */
  hold(): void {
    this.#reconcile();
    this.#context.held = true;
  }

  /** The mounted instance with this alias, or the first of this name. The callback runs where there is one. */
  first<T extends object = ComponentInstance>(name: string, callback?: (instance: T) => void): T | undefined {
    const instance = (this.#owners.first.get(fold(name))?.instance?.component ?? this.live(name)[0]) as T | undefined;
    if (instance) callback?.(instance);
    return instance;
  }

  /** The mounted instances in document order: all, or those with one of these names or aliases. */
  live<T extends object = ComponentInstance>(names?: string | readonly string[]): T[] {
    const wanted = names && [names].flat().map(fold);
    return this.#slots.flatMap(({ instance, names }) =>
      instance && (!wanted || wanted.some((name) => names.includes(name))) ? [instance.component as T] : [],
    );
  }

  list(): ComponentInfo[] {
    const mounted = this.#slots.flatMap((slot) => slot.instance ?? []);
    return [...mounted, ...this.#mounter.saved.values()].map(({ name, alias, component }, index) => ({
      name,
      alias,
      mounted: index < mounted.length,
      instance: component,
    }));
  }

  /** Selectors for the elements of mounted components that have `merge: true`. */
  mergeSelectors(): string[] {
    const attribute = this.#host.directives.name('component');
    const views = this.#slots.flatMap(({ instance, view }) => (instance?.define.merge ? view : []));
    return [...new Set(views.map((view) => `[${attribute}="${CSS.escape(view.getAttribute(attribute) ?? '')}"]`))];
  }

  /** Drops the unmounted instances whose last page is not kept. */
  prune(keep: (pageKey: string) => boolean): void {
    const { saved } = this.#mounter;
    for (const [key, { pageKey }] of saved) if (!keep(pageKey!)) saved.delete(key);
  }

  /** Forgets all saved state. On the next `flush`, mounted instances go back to what the server sent. */
  reset(): void {
    this.#mounter.saved.clear();
    this.#mounter.isReset = true;
  }

  #findNodes(slot: Slot, node: string): Element[] {
    // A node that was added a moment ago counts too.
    if (this.#changes.note()) queueMicrotask(() => this.#reconcile());
    this.#changes.scan();
    return this.#wiring.nodes(slot, node);
  }

  #invalidate(atOnce?: boolean): void {
    this.#changes.isStale = true;
    if (atOnce && !this.#isBusy) this.#reconcile();
    else queueMicrotask(() => this.#reconcile());
  }

  #reconcile(morphed?: Morphed): void {
    if (this.#context.held) return;
    if (this.#isBusy) return queueMicrotask(() => this.#reconcile(morphed));
    this.#isBusy = true;
    try {
      const { isStale, edited } = this.#changes.take(!!morphed);
      if (isStale) this.#update(morphed);
      else for (const slot of edited) if (slot.mounted) slot.instance!.sync(slot, {}).forEach((call) => call());
    } finally {
      this.#isBusy = false;
    }
  }

  /** The full pass. Hooks run last, so that each finds every other component, node and bind in place. */
  #update(morphed?: Morphed): void {
    const { directives, page, signal } = this.#host;
    const mounter = this.#mounter;
    const sourceOf = traceSources(directives, this.#owners, mounter.isReset, morphed);
    this.#replaceSlots(sourceOf, morphed);
    mounter.enter(page);
    this.#wiring.sweep(!this.#changes.hasComponents);
    this.#wiring.assign();
    const steps = this.#slots.map((slot) => mounter.prepare(slot, sourceOf));
    mounter.isReset = false;
    for (const step of steps) if (!signal.aborted) step?.();
    this.#audit.cancel();
    if (this.#changes.hasComponents) this.#audit.schedule();
  }

  /** Takes the slots that the page has now, and unmounts those that are gone. */
  #replaceSlots(sourceOf: SourceOf, morphed?: Morphed): void {
    const { directives, page, signal } = this.#host;
    const { byElement } = this.#owners;
    const mounter = this.#mounter;
    const matched = matchSlots(directives, this.#wiring, this.#owners, morphed);
    const slots = [...matched.values()].flat();
    const present = new Set(slots);
    for (const slot of this.#slots) if (!present.has(slot)) mounter.unmount(slot, morphed);
    for (const { view } of this.#slots) if (view.isConnected) byElement.delete(view);
    for (const [view, each] of matched) byElement.set(view, each);

    for (const slot of slots) slot.binds = [];
    for (const [slot, position] of morphed ? positionsOf(slots) : []) {
      // The morph kept an element that looks the same on both pages, but each page has an instance of its own.
      if (slot.mounted && page.key !== mounter.page!.key && sourceOf(slot.view).whole) mounter.unmount(slot, morphed);
      slot.position = position;
    }
    if (signal.aborted) return;
    this.#slots = slots;
    this.#owners.index(slots);
  }
}
