import { parentElementOf } from '../shared/dom';
import type { Morphed } from '../shared/morphed';
import { onAbort } from '../shared/timing';
import { tellArrivals } from './arrivals';
import { Auditor } from './audit';
import { Changes } from './changes';
import type { ComponentInstance } from './component';
import type { Context } from './context';
import { Dispatcher } from './events';
import type { Host } from './host';
import { HotSwapper } from './hot';
import { INSPECT, type Inspection } from './inspection';
import type { Instance } from './instance';
import { matchSlots, type SourceOf, type traceSources } from './match';
import { Mounter } from './mounter';
import { normalize } from './names';
import { Owners } from './owners';
import { Painter } from './painter';
import type { Place } from './place';
import type { Registry } from './registry';
import type { Slot } from './slot';
import { Wiring } from './wiring';

export interface ComponentInfo {
  name: string;
  alias: string | undefined;
  mounted: boolean;
  instance: ComponentInstance;
}

/** The slots of a page that has just been morphed, before any of them mounts. */
export interface Renumbering {
  slots: Slot[];
  sourceOf: SourceOf;
  morphed: Morphed;
  mounter: Mounter;
  host: Pick<Host, 'page' | 'directives' | 'signal'>;
}

type CreateMounter = (...parts: ConstructorParameters<typeof Mounter>) => Mounter;

/** Keeps the instances in step with the page. Nothing mounts before the first `flush`. */
export class Components {
  /** Where nothing is morphed, only scripts change attributes. */
  trace: typeof traceSources | undefined;
  /** @internal */
  readonly inspection: Inspection;
  /** In document order. */
  slots: Slot[] = [];
  protected readonly mounter: Mounter;
  readonly #host: Host;
  readonly #context: Context;
  readonly #owners = new Owners();
  readonly #wiring: Wiring;
  readonly #changes: Changes;
  readonly #painter: Painter;
  readonly #tools: { auditor: Auditor; swapper: HotSwapper } | undefined;

  constructor(host: Host, registry: Registry, createMounter: CreateMounter = (...parts) => new Mounter(...parts)) {
    const context: Context = {
      host,
      registry,
      owners: this.#owners,
      isHeld: true,
      isBusy: false,
      built: new WeakSet(),
      nodes: (place, key) => this.#findNodes(place as Slot, key),
      children: (place, key) => this.#findChildren(place, key),
      touch: (instance) => painter.touch(instance),
    };
    const painter = new Painter(
      host,
      () => this.slots,
      () => this.#changes.note() && this.#reconcile(),
    );
    this.#painter = painter;
    this.#host = host;
    this.#context = context;
    this.mounter = createMounter(context, (atOnce) => this.#invalidate(atOnce));
    this.#wiring = new Wiring(context, new Dispatcher(context, painter, (slot) => this.mounter.wake(slot, true)));
    this.#changes = new Changes(
      context,
      this.#wiring,
      () => this.#reconcile(),
      () => painter.schedule(),
    );
    if (DEVELOPMENT) {
      const auditor = new Auditor(context, this.#wiring.elements);
      this.#tools = { auditor, swapper: new HotSwapper(context, this.mounter, () => this.#invalidate()) };
    }
    registry.onRegister(() => this.#invalidate(true), host.signal);
    onAbort(host.signal, () => this.#stop());
    this.inspection = { context, elements: this.#wiring.elements };
    Reflect.get(globalThis, INSPECT)?.(this.inspection);
  }

  /** Mounts, updates and unmounts whatever is due, and ends a `hold`. */
  flush(morphed?: Morphed): void {
    if (this.#host.signal.aborted) return;
    this.#changes.note();
    this.#context.isHeld = false;
    this.#changes.isStale = true;
    this.#reconcile(morphed);
  }

  /** Leaves the page alone until the next `flush`. */
  hold(): void {
    this.#reconcile();
    this.#context.isHeld = true;
  }

  /** The mounted instance with this alias, or the first of this name. The callback runs where there is one. */
  first<T extends object = ComponentInstance>(name: string, callback?: (instance: T) => void): T | undefined {
    const slot = this.#owners.first.get(normalize(name));
    const component = (slot?.instance?.component ?? this.live(name)[0]) as T | undefined;
    if (component) callback?.(component);
    return component;
  }

  /** The mounted instances in document order: all, or those with one of these names or aliases. */
  live<T extends object = ComponentInstance>(names?: string | readonly string[]): T[] {
    const wanted = names && [names].flat().map(normalize);
    const slots = this.slots.filter((slot) => !wanted || wanted.some((name) => slot.names.includes(name)));
    return instancesIn(slots).map(({ component }) => component as T);
  }

  list(): ComponentInfo[] {
    return this.instances.map(({ name, alias, view, component }) => ({
      name,
      alias,
      mounted: !!view,
      instance: component,
    }));
  }

  /** The mounted ones and the saved ones. */
  get instances(): Instance[] {
    return [...instancesIn(this.slots), ...this.mounter.saved.values()];
  }

  /** Drops the unmounted instances whose last page is not kept. */
  prune(isKept: (pageKey: string) => boolean): void {
    const { saved } = this.mounter;
    for (const [identity, { pageKey = '' }] of saved) {
      if (!isKept(pageKey)) saved.delete(identity);
    }
  }

  /** Where nothing is morphed, an instance without an alias stays with its element, and needs no position. */
  protected placeSlots?(slots: Slot[], sourceOf: SourceOf, morphed: Morphed): void;

  #stop(): void {
    this.#context.isHeld = true;
    this.#changes.stop();
    for (const slot of this.slots.splice(0)) this.mounter.unmount(slot);
    this.#wiring.sweep(true);
    this.mounter.saved.clear();
    this.#owners.first.clear();
  }

  #findNodes(slot: Slot, key: string): Element[] {
    // A field that a change of state shows can be focused on the next line.
    this.#painter.paint(slot);
    // A node that was added a moment ago counts too.
    const hasMutations = this.#changes.note();
    if (hasMutations) this.#reconcileSoon();
    this.#changes.scan();
    return this.#wiring.nodes(slot, key);
  }

  /** A child belongs to the nearest parent of that name around it. */
  #findChildren(parent: Place, key: string): object[] {
    const owners = this.#owners;
    const views = [...parent.view.querySelectorAll(this.#host.directives.selector('component'))];
    const isChild = ({ classKey, view }: Slot): boolean =>
      classKey === key && owners.find(parentElementOf(view) as Element, parent.classKey) === parent;
    const slots = views.flatMap((view) => owners.byElement.get(view) ?? []).filter(isChild);
    return instancesIn(slots).map(({ component }) => component);
  }

  #invalidate(atOnce?: boolean): void {
    this.#changes.isStale = true;
    if (atOnce && !this.#context.isBusy) this.#reconcile();
    else this.#reconcileSoon();
  }

  /** The first pass serves all who ask before it, and leaves nothing for the others to do. */
  #reconcileSoon(morphed?: Morphed): void {
    queueMicrotask(() => this.#reconcile(morphed));
  }

  #reconcile(morphed?: Morphed): void {
    if (this.#context.isHeld) return;
    if (this.#context.isBusy) {
      this.#reconcileSoon(morphed);
      return;
    }
    this.#context.isBusy = true;
    try {
      const { isStale, edited } = this.#changes.collect(morphed !== undefined);
      if (isStale) this.#update(morphed);
      else for (const slot of edited) this.#readState(slot);
    } finally {
      this.#context.isBusy = false;
    }
  }

  /** The full pass. Hooks run last, so that each finds every other component, node and bind in place. */
  #update(morphed?: Morphed): void {
    const { page, signal } = this.#host;
    const mounter = this.mounter;
    const sourceOf = this.trace?.(this.#context, mounter.isReset, morphed) ?? (() => ({}));
    this.#replaceSlots(sourceOf, morphed);
    mounter.enter(page);
    this.#wiring.sweep(!this.#changes.hasComponents);
    this.#wiring.assign();
    const hooks = this.slots.map((slot) => mounter.prepare(slot, page, sourceOf));
    mounter.isReset = false;
    for (const slot of this.slots) this.#painter.paint(slot);
    for (const runHooks of hooks) {
      if (!signal.aborted) runHooks?.();
    }
    for (const { mounted, instance } of this.slots) {
      if (mounted && instance) tellArrivals(instance);
    }
    this.#painter.flush();
    if (DEVELOPMENT) this.#tools?.auditor.schedule();
    if (DEVELOPMENT) this.#tools?.swapper.swapOutdated(this.slots);
  }

  /** Brings a mounted instance up to date with attributes that a script has changed. */
  #readState(slot: Slot): void {
    if (!slot.mounted || !slot.instance) return;
    const changes = slot.instance.sync(slot, {}, () => ({}));
    if (changes.length) this.#painter.touch(slot.instance);
    for (const call of changes) call();
  }

  /** Takes the slots that the page has now, and unmounts those that are gone. */
  #replaceSlots(sourceOf: SourceOf, morphed?: Morphed): void {
    const { byElement } = this.#owners;
    const matched = matchSlots(this.#context, this.#wiring, morphed);
    const slots = [...matched.values()].flat();
    const present = new Set(slots);
    for (const slot of this.slots) {
      if (!present.has(slot)) this.mounter.unmount(slot, morphed);
    }
    for (const { view } of this.slots) {
      if (view.isConnected) byElement.delete(view);
    }
    for (const [view, each] of matched) byElement.set(view, each);
    for (const slot of slots) slot.binds = [];
    if (morphed) this.placeSlots?.(slots, sourceOf, morphed);
    if (this.#host.signal.aborted) return;
    this.slots = slots;
    this.#owners.index(slots);
  }
}

function instancesIn(slots: Slot[]): Instance[] {
  return slots.flatMap((slot) => slot.instance ?? []);
}
