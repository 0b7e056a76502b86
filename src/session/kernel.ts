import type { Engine } from '../morph/engine';
import { Parser } from '../morph/parse';
import { DefaultActions } from '../observers/default-actions';
import type { Middleware } from '../shared/chain';
import type { Config } from '../shared/config';
import type { Directives } from '../shared/directives';
import { Emitter } from '../shared/emitter';
import type { Hooks } from '../shared/hooks';
import type { Log } from '../shared/log';
import { onAbort } from '../shared/timing';
import { isLocal, matchesUrl, withOwnCredentials } from '../shared/url';
import type { Boot, Features } from './boot';
import { History, type Traversal } from './history/history';
import { Memories, type Memory } from './history/memories';
import { Kinds } from './kinds';
import { Cache } from './network/cache';
import { Documents } from './page/documents';
import { Edits } from './page/edits';
import { LiveDocument } from './page/live-document';
import { Scrolled } from './page/scroll';
import { Shown } from './page/shown';
import type { KernelSteps, Moments } from './seams';
import { Traffic } from './traffic';
import { VisitOptionTable } from './visit-options';

type Input<Name extends keyof KernelSteps> = KernelSteps[Name][0];
type Result<Name extends keyof KernelSteps> = KernelSteps[Name][1];

/** The state of navigation until `disconnect()`, and the seams at which features join in. The DOM is ready by now. */
export class Kernel {
  readonly boot: Boot;
  readonly config: Config;
  readonly hooks: Hooks;
  readonly signal: AbortSignal;
  readonly log: Log;
  readonly directives: Directives;
  readonly features: Features;
  readonly engines: Engine[];
  readonly parser: Parser;
  readonly moments: Emitter<Moments>;
  readonly visitOptions: VisitOptionTable;
  readonly defaultActions: DefaultActions;
  readonly cache: Cache;
  readonly documents: Documents;
  readonly history: History;
  readonly traffic: Traffic;
  readonly scrolled: Scrolled;
  readonly edits: Edits;
  readonly shown: Shown;
  readonly live: LiveDocument;
  readonly kinds: Kinds;
  readonly memories = new Memories();
  #isPaused = false;

  /** `onMove` is called on Back and Forward, and without a traversal on a jump to a hash. */
  constructor(boot: Boot, features: Features, onMove: (traversal?: Traversal) => void) {
    const { config, directives, signal } = boot;
    const rank = (): number => features.rank();
    this.boot = boot;
    this.config = config;
    this.hooks = boot.hooks;
    this.signal = signal;
    this.log = boot.log;
    this.directives = directives;
    this.features = features;
    this.engines = boot.engines;
    this.parser = new Parser(boot.policy);
    this.kinds = new Kinds(rank);
    this.moments = new Emitter(rank);
    this.visitOptions = new VisitOptionTable(directives, features.visitOptions);
    this.defaultActions = new DefaultActions(signal, rank);
    this.cache = new Cache(config, (keys) => this.moments.emit('cacheChange', keys));
    this.documents = new Documents(this.parser, directives, (parsed, reply) =>
      this.moments.emit('parsed', parsed, reply),
    );
    this.history = new History({ boot, save: (entry) => this.memories.save(entry), onMove });
    this.traffic = new Traffic(directives, signal);
    this.scrolled = new Scrolled(boot.scrolled);
    this.edits = new Edits(signal);
    this.shown = new Shown(boot.first.page, (page) => boot.extendPage(page));
    this.live = new LiveDocument(this, boot.first.takeSnapshot());
    onAbort(signal, () => this.shown.end());
  }

  /** Wraps a step. Returns a function that unwraps it. */
  use<Name extends keyof KernelSteps>(step: Name, middleware: Middleware<Input<Name>, Result<Name>>): () => void {
    return this.boot.steps.of<Input<Name>, Result<Name>>(step).add(middleware);
  }

  /** Does the work of a step, inside its middleware. */
  run<Name extends keyof KernelSteps>(
    step: Name,
    input: Input<Name>,
    work: () => Result<Name> | Promise<Result<Name>>,
  ): Promise<Result<Name>> {
    return this.boot.steps.of<Input<Name>, Result<Name>>(step).run(input, work);
  }

  /** Listens for a moment. */
  tap<Name extends keyof Moments>(moment: Name, listener: (...args: Moments[Name]) => unknown): void {
    this.moments.on(moment, listener);
  }

  /** Has each history entry keep something under this key. */
  remember<T>(key: string, memory: Memory<T>): void {
    this.memories.add(key, memory);
  }

  /** Whether a visit to this address is ours rather than the browser's. */
  intercepts(url: URL): boolean {
    const isIgnored = this.config.ignore.some((rule) => matchesUrl(rule, url));
    const signsIn = !!url.username && url.href !== withOwnCredentials(url).href;
    return isLocal(url) && !isIgnored && !signsIn && !this.#isPaused && !this.signal.aborted;
  }

  /** Leaves navigation to the browser, or takes it back. */
  setPaused(isPaused: boolean): void {
    this.#isPaused = isPaused;
  }

  /** Forgets the given pages, or all. */
  purge(keys?: string[]): void {
    this.history.entries.purged = true;
    this.cache.clear(keys);
    this.moments.emit('purge', keys);
  }

  /** Runs an unsafe request. No reply from before its end is used again. */
  async write<T>(request: () => Promise<T>): Promise<T> {
    this.outdate();
    const sending = request().finally(() => this.outdate());
    this.moments.emit('write', Promise.allSettled([sending]));
    return sending;
  }

  /** Forgets every reply so far, and those that are on their way. */
  outdate(): void {
    this.cache.writes++;
    this.shown.reply = undefined;
    this.purge();
  }

  /** Acts on `X-SPX-Reset`. */
  forgetVisitor(): void {
    this.purge();
    this.history.entries.forgetInput();
    this.moments.emit('reset');
  }
}
