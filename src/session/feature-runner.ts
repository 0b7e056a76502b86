import type { Rules } from '../shared/options';
import { hasMarkup } from '../shared/signs';
import type { Boot, Features } from './boot';
import type { Feature } from './feature';
import type { Kernel } from './kernel';

type IsPicked = (feature: Feature) => unknown;

/** Starts each feature when it is first needed, in its place in the list. */
export class FeatureRunner implements Features {
  readonly visitOptions: Rules;
  readonly #boot: Boot;
  readonly #onArrival: (features: Feature[]) => Promise<unknown>;
  readonly #started = new Map<string, object>();
  #rank: number;

  /** `onArrival` gets the code of the features that were required after the first ones, to start them. */
  constructor(boot: Boot, onArrival: (features: Feature[]) => Promise<unknown>) {
    const { list } = boot.features;
    this.#boot = boot;
    this.#onArrival = onArrival;
    this.#rank = list.length;
    this.visitOptions = Object.assign({}, ...list.map((feature) => feature.visitOptions));
  }

  get failure(): Error | undefined {
    return this.#boot.features.failure;
  }

  /** The features that have not started, while there is hope that they will. */
  get waiting(): Feature[] {
    return this.failure ? [] : this.#boot.features.list.filter(({ name }) => !this.#started.has(name));
  }

  rank(): number {
    return this.#rank;
  }

  get(name: string): object | undefined {
    return this.#started.get(name);
  }

  ensure(name?: string): Promise<void> | undefined {
    return this.ensureEach((feature) => feature.name === name);
  }

  requireForVisit(options: object): Promise<void> | undefined {
    const isAskedFor = (name: string): boolean => Reflect.get(options, name) !== undefined;
    // A target may be a frame, and a POST cannot be sent again once its reply turns out to need more.
    const sort = isAskedFor('target') || isAskedFor('method') ? 'signs' : 'holdsVisits';
    const isInPage = this.#pickerFor(document, sort);
    return this.ensureEach((feature) => Object.keys(feature.visitOptions ?? {}).some(isAskedFor) || isInPage(feature));
  }

  requireForMarkup(root: ParentNode): Promise<void> | undefined {
    return this.ensureEach(this.#pickerFor(root, 'signs'));
  }

  ensureEach(isPicked: IsPicked): Promise<void> | undefined {
    const picked = this.waiting.filter(isPicked);
    return picked.length ? this.#loadAndStart(picked) : undefined;
  }

  /** The code of these features, of those that they need, and of those that are in one file with any of them. */
  async load(picked: Feature[]): Promise<Feature[]> {
    const loader = this.#boot.features;
    const needed = loader.withNeeds(picked);
    const due = loader.list.filter((each) =>
      needed.some((feature) => feature === each || (!!each.load && feature.load === each.load)),
    );
    const loaded = await Promise.all(due.map((feature) => loader.load(feature)));
    const hasCome = (name: string): boolean => loaded.some((each) => each?.name === name);
    const isComplete = ({ needs = [] }: Feature): boolean => !this.failure || needs.every(hasCome);
    return loaded.filter((feature): feature is Feature => !!feature && isComplete(feature));
  }

  start(kernel: Kernel, { name, start }: Feature): void {
    const { features, early } = this.#boot;
    if (kernel.signal.aborted || this.#started.has(name)) return;
    const rank = features.list.findIndex((listed) => listed.name === name);
    try {
      this.#started.set(name, this.inRank(rank, () => start?.(kernel, kernel.config, early.get(name))) ?? {});
    } catch (error) {
      features.fail(`the feature "${name}" could not start`, error);
    }
  }

  /** Gives whatever the work adds to the kernel this place in the list. */
  inRank<Result>(rank: number, work: () => Result): Result {
    const outer = this.#rank;
    this.#rank = rank;
    try {
      return work();
    } finally {
      this.#rank = outer;
    }
  }

  /** Picks the features whose markup is under the root. Mostly none is, which one search tells. */
  #pickerFor(root: ParentNode, sort: 'signs' | 'holdsVisits'): IsPicked {
    const { directives } = this.#boot;
    const hasAny = hasMarkup(root, this.waiting.flatMap((feature) => feature[sort] ?? []).join(), directives);
    return (feature) => hasAny && hasMarkup(root, feature[sort], directives);
  }

  /** Features that are asked for together start together, so that each finds those that it needs. */
  async #loadAndStart(picked: Feature[]): Promise<void> {
    const loaded = await this.load(picked);
    const due = loaded.filter(({ name }) => !this.#started.has(name));
    if (!this.failure && due.length) await this.#onArrival(due);
  }
}
