import type { Boot, Feature, Features, Kernel, Navigation, Started } from '../session';
import { matches } from '../shared/dom';
import type { Rules } from '../shared/options';

type Selectors = 'signs' | 'holds' | 'holdsVisits';

/** An entry's features in their order, and where the kernel's code comes from. */
export interface Catalog {
  features: Feature[];
  /** A feature whose `load` is this same function comes, and starts, with the kernel. */
  loadNavigation(): Promise<Navigation>;
}

/** Gives a feature's code, which it may have already. */
export async function loadCode(feature: Feature): Promise<Feature> {
  return feature.load ? Reflect.get(await feature.load(), feature.name) : feature;
}

/** Brings the code of the kernel and of each feature when it is first needed, and starts it. */
export class Loader implements Features {
  navigation: Started | undefined;
  failure: Error | undefined;
  readonly visitOptions: Rules;
  readonly #boot: Boot;
  readonly #catalog: Catalog;
  readonly #ready: Promise<unknown>;
  readonly #onStart: () => void;
  readonly #early = new Map<string, unknown>();
  readonly #started = new Map<string, object>();
  #kernelRequest: Promise<void> | undefined;
  #rank: number;

  /** Nothing starts before `ready`. `onStart` is called once the kernel and the features that it comes with have. */
  constructor(boot: Boot, catalog: Catalog, ready: Promise<unknown>, onStart: () => void) {
    this.#boot = boot;
    this.#catalog = catalog;
    this.#ready = ready;
    this.#onStart = onStart;
    this.#rank = catalog.features.length;
    this.visitOptions = Object.assign({}, ...catalog.features.map((feature) => feature.visitOptions));
  }

  get kernel(): Kernel | undefined {
    return this.navigation?.kernel;
  }

  /** The features that have not started, while there is hope that they will. */
  get waiting(): Feature[] {
    return this.failure ? [] : this.#catalog.features.filter(({ name }) => !this.#started.has(name));
  }

  rank(): number {
    return this.#rank;
  }

  get(name: string): object | undefined {
    return this.#started.get(name);
  }

  /** Runs the parts of the features that cannot wait. */
  begin(): void {
    const boot = this.#boot;
    for (const feature of this.#catalog.features) this.#early.set(feature.name, feature.begin?.(boot, boot.config));
  }

  require(name?: string): Promise<void> | undefined {
    return this.requireEach((feature) => feature.name === name);
  }

  requireForVisit(options: object): Promise<void> | undefined {
    const isAskedFor = (name: string): boolean => Reflect.get(options, name) !== undefined;
    return this.requireEach(
      (feature) =>
        Object.keys(feature.visitOptions ?? {}).some(isAskedFor) || this.#isIn(document, [feature], 'holdsVisits'),
    );
  }

  requireForMarkup(root: ParentNode): Promise<void> | undefined {
    const hasAny = this.#isIn(root, this.waiting, 'signs');
    return this.requireEach((feature) => hasAny && this.#isIn(root, [feature], 'signs'));
  }

  /** Starts the kernel, and the features that are picked. */
  requireEach(isPicked: (feature: Feature) => unknown): Promise<void> | undefined {
    const picked = this.#withCompanions(isPicked);
    if (!picked.length && (this.kernel || this.failure)) return undefined;
    this.#kernelRequest ??= this.#requestKernel();
    return this.#loadAndStart(picked);
  }

  /** The features' selectors of one sort as one, in the site's schema. */
  selectorOf(features: Feature[], sort: Selectors): string {
    return this.#boot.directives.rewrite(features.flatMap((feature) => feature[sort] ?? []).join());
  }

  #isIn(root: ParentNode, features: Feature[], sort: Selectors): boolean {
    const selector = this.selectorOf(features, sort);
    if (!selector) return false;
    return (root instanceof Element && matches(root, selector)) || !!root.querySelector(selector);
  }

  /** What the first page needs starts along with the kernel, which restores the page as soon as it has started. */
  async #requestKernel(): Promise<void> {
    const { loadNavigation } = this.#catalog;
    const boot = this.#boot;
    const navigation = this.#attempt(loadNavigation(), loadNavigation);
    await this.#ready;
    const isNeeded = (feature: Feature): unknown =>
      (feature.load ?? loadNavigation) === loadNavigation ||
      feature.isWanted?.(boot.config) ||
      this.#isIn(document, [feature], 'signs');
    const loading = this.#withCompanions(isNeeded).map((feature) => this.#load(feature));
    const [code, ...features] = await Promise.all([navigation, ...loading]);
    if (!code || boot.signal.aborted) return;
    this.navigation = this.#inRank(-1, () => code.startKernel(boot));
    const isComplete = ({ needs = [] }: Feature): boolean =>
      needs.every((name) => !this.failure || features.some((each) => each?.name === name));
    for (const feature of features) if (feature && isComplete(feature)) this.#start(feature);
    this.#onStart();
    await this.navigation.open();
  }

  /** The waiting features that are picked, those that they need, and those that are in one file with any of these. */
  #withCompanions(isPicked: (feature: Feature) => unknown): Feature[] {
    const { waiting } = this;
    const picked = waiting.filter(isPicked);
    const needed = waiting.filter((each) =>
      picked.some((feature) => feature === each || feature.needs?.includes(each.name)),
    );
    return waiting.filter((each) =>
      needed.some((feature) => feature === each || (!!each.load && feature.load === each.load)),
    );
  }

  #start({ name, start }: Feature): void {
    const { kernel } = this;
    if (!kernel || kernel.signal.aborted || this.#started.has(name)) return;
    const rank = this.#catalog.features.findIndex((listed) => listed.name === name);
    this.#started.set(name, this.#inRank(rank, () => start?.(kernel, kernel.config, this.#early.get(name))) ?? {});
  }

  #inRank<Result>(rank: number, work: () => Result): Result {
    this.#rank = rank;
    try {
      return work();
    } finally {
      this.#rank = this.#catalog.features.length;
    }
  }

  /** Features that are asked for together start together, so that each finds those that it needs. */
  async #loadAndStart(picked: Feature[]): Promise<void> {
    const [, ...features] = await Promise.all([this.#kernelRequest, ...picked.map((feature) => this.#load(feature))]);
    const due = features.filter((feature): feature is Feature => !!feature && !this.#started.has(feature.name));
    if (this.failure || !due.length) return;
    for (const feature of due) this.#start(feature);
    await this.navigation?.open();
  }

  #load(feature: Feature): Promise<Feature | void> {
    return this.#attempt(loadCode(feature), feature.load);
  }

  #attempt<Code>(loading: Promise<Code>, load: unknown): Promise<Code | void> {
    return loading.catch((cause: unknown) => {
      if (this.failure) return;
      // Safari's error does not name the file, but the function that imports it does.
      const file = /[^\s"'`]+\.js/.exec(`${cause} ${load}`) ?? 'a file';
      this.failure = new Error(`${file} could not be loaded, so the browser follows links and forms`, { cause });
      this.#boot.log.error(this.failure.message, cause);
    });
  }
}
