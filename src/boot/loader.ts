import type { Boot, Feature, Kernel, Navigation, Started } from '../session';
import { hasMarkup } from '../shared/signs';

/** An entry's features in their order, and where the kernel's code comes from. */
export interface Catalog {
  features: Feature[];
  /** A feature whose `load` is this same function comes, and starts, with the kernel. */
  loadNavigation(): Promise<Navigation>;
}

/** A session as the boot itself sees it. */
export type BootWithLoader = Boot & { features: Loader };

/** Gives a feature's code, which it may have already. */
export async function loadCode(feature: Feature): Promise<Feature> {
  return feature.load ? Reflect.get(await feature.load(), feature.name) : feature;
}

/** Fetches the files of the later stages. The kernel's file has the code that starts the features. */
export class Loader {
  readonly list: Feature[];
  navigation: Started | undefined;
  failure: Error | undefined;
  readonly #boot: Boot;
  readonly #loadNavigation: Catalog['loadNavigation'];
  readonly #ready: Promise<unknown>;
  #kernelRequest: Promise<void> | undefined;

  /** Nothing starts before `ready`. */
  constructor(boot: Boot, { features, loadNavigation }: Catalog, ready: Promise<unknown>) {
    this.list = features;
    this.#boot = boot;
    this.#loadNavigation = loadNavigation;
    this.#ready = ready;
  }

  get kernel(): Kernel | undefined {
    return this.navigation?.kernel;
  }

  get(name: string): object | undefined {
    return this.kernel?.features.get(name);
  }

  ensure(name?: string): Promise<void> | undefined {
    return this.ensureEach((feature) => feature.name === name);
  }

  /** Starts the kernel, and the features that are picked. */
  ensureEach(isPicked: (feature: Feature) => unknown): Promise<void> | undefined {
    if (this.kernel || this.failure) return this.kernel?.features.ensureEach(isPicked);
    this.#kernelRequest ??= this.#requestKernel().catch((cause) => this.fail('navigation could not start', cause));
    this.#fetchAhead(isPicked);
    return this.#kernelRequest.then(() => this.kernel?.features.ensureEach(isPicked));
  }

  withNeeds(picked: Feature[]): Feature[] {
    return this.list.filter((each) => picked.some((feature) => feature === each || feature.needs?.includes(each.name)));
  }

  load(feature: Feature): Promise<Feature | void> {
    return this.#attempt(loadCode(feature), feature.load);
  }

  fail(problem: string, cause: unknown): void {
    if (this.failure) return;
    this.failure = new Error(`${problem}, so the browser follows links and forms`, { cause });
    this.kernel?.setPaused(true);
    this.#boot.log.error(this.failure.message, cause);
  }

  /** What the first page needs starts along with the kernel, which restores the page as soon as it has started. */
  async #requestKernel(): Promise<void> {
    const boot = this.#boot;
    const loadNavigation = this.#loadNavigation;
    const loading = this.#attempt(loadNavigation(), loadNavigation);
    await this.#ready;
    const isNeeded = (feature: Feature): unknown =>
      (feature.load ?? loadNavigation) === loadNavigation ||
      feature.isWanted?.(boot.config) ||
      hasMarkup(document, feature.signs, boot.directives);
    this.#fetchAhead(isNeeded);
    const code = await loading;
    this.navigation = await code?.startKernel(boot, isNeeded);
    await this.navigation?.open();
  }

  /** So that these files do not take a round trip of their own, after the kernel's. */
  #fetchAhead(isPicked: (feature: Feature) => unknown): void {
    for (const feature of this.withNeeds(this.list.filter(isPicked))) void this.load(feature);
  }

  #attempt<Code>(loading: Promise<Code>, load: unknown): Promise<Code | void> {
    return loading.catch((cause: unknown) => {
      // Safari's error does not name the file, but the function that imports it does.
      const file = /[^\s"'`]+\.js/.exec(`${cause} ${load}`) ?? 'a file';
      this.fail(`${file} could not be loaded`, cause);
    });
  }
}
