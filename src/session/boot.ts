// What the boot hands to the kernel. The two are in separate files, so they share objects and never code.
import type { Engine } from '../morph/engine';
import type { Snapshot } from '../morph/snapshot';
import type { Chains } from '../shared/chain';
import type { Config, TrustedPolicy } from '../shared/config';
import type { Directives } from '../shared/directives';
import type { Hooks } from '../shared/hooks';
import type { Log } from '../shared/log';
import type { Rules } from '../shared/options';
import type { Page } from '../shared/page';
import type { Singletons } from '../shared/singletons';
import type { Declaration } from './declaration';

/** What outlives a session: there is one for each `spx`. */
export interface Library {
  /** The session that is running, if any. */
  readonly boot: Boot | undefined;
  readonly policy: TrustedPolicy;
  readonly singletons: Singletons;
  /** The module of a feature, for code that works without a session. */
  load(feature: string): Promise<object>;
}

/** The features of a session, as the boot knows them. No promise rejects, and none is given where nothing is awaited. */
interface Loading {
  /** Why some of the code could not be loaded or started, if so. */
  readonly failure: Error | undefined;
  /** What a feature's `start` returned, once it has started. */
  get(name: string): object | undefined;
  /** Without a name, only the kernel and what the first page needs. */
  ensure(name?: string): Promise<void> | undefined;
  ensureEach(isPicked: (feature: Declaration) => unknown): Promise<void> | undefined;
}

/** What fetches the code of the features. */
interface Files extends Loading {
  readonly list: Declaration[];
  /** These features, and those that they need. */
  withNeeds(picked: Declaration[]): Declaration[];
  /** Gives nothing where the file is lost. */
  load(feature: Declaration): Promise<Declaration | void>;
  /** Leaves navigation to the browser. Only the first problem is logged. */
  fail(problem: string, cause: unknown): void;
}

/** The features of a session, as the kernel knows them. */
export interface Features extends Loading {
  /** The options of a visit that the features take, whether or not their code has come. */
  readonly visitOptions: Rules;
  /** The place in the list of the feature that is starting. The kernel comes before them all, and a plugin after. */
  rank(): number;
  requireForVisit(options: object): Promise<void> | undefined;
  requireForMarkup(root: ParentNode): Promise<void> | undefined;
}

/** A session as far as it runs before the kernel has come. */
export interface Boot {
  readonly library: Library;
  readonly config: Config;
  readonly hooks: Hooks;
  readonly log: Log;
  readonly directives: Directives;
  readonly policy: TrustedPolicy;
  /** Aborts on `disconnect`. */
  readonly signal: AbortSignal;
  readonly features: Files;
  /** What the `begin` of each feature returned. */
  readonly early: Map<string, unknown>;
  readonly plugins: ((session: never) => unknown)[];
  readonly steps: Chains;
  /** The morphs that plugins offer. The first takes the place of the built-in ones. */
  readonly engines: Engine[];
  /** The page that is shown. */
  readonly page: Page;
  readonly first: FirstPage;
  /** The object that plugins get. */
  readonly session: object;
  /** The elements that have been scrolled. */
  readonly scrolled: Set<Element>;
  /** These hear of `popstate` before the page's own listeners, which a listener that is added later would not. */
  readonly popStateListeners: ((event: PopStateEvent) => void)[];
  /** Gives the record of a new page whatever the entry adds to it. */
  extendPage(page: Page): Page;
}

/** The page that the browser loaded. */
export interface FirstPage {
  readonly page: Page;
  /** The Navigation API's key of its history entry. */
  readonly entryKey: string | undefined;
  /** Whether it came by a reload or a return to the site. */
  readonly isResumed: boolean;
  /** Whether its history entry may be known: when it is resumed, or after a `disconnect`. */
  readonly isReturn: boolean;
  /** The page as it was before components mounted. The kernel takes it once. */
  takeSnapshot(): Snapshot;
}
