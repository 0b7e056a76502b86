import type { Engine } from '../morph/engine';
import type { Parser } from '../morph/parse';
import { DefaultActions } from '../observers/default-actions';
import { Chain, type Middleware } from '../shared/chain';
import type { Config } from '../shared/config';
import type { Directives } from '../shared/directives';
import { Emitter } from '../shared/emitter';
import type { Hooks } from '../shared/hooks';
import { createLog, type Log } from '../shared/log';
import type { PageType } from '../shared/page';
import { Singletons } from '../shared/singletons';
import { onAbort, whenReady } from '../shared/timing';
import { isLocal, matchesUrl, withOwnCredentials } from '../shared/url';
import { History } from './history/history';
import { Memories, type Memory } from './history/memories';
import { Cache } from './network/cache';
import { Documents } from './page/documents';
import { LiveDocument } from './page/live-document';
import { Scrolled } from './page/scroll';
import { Shown } from './page/shown';
import type { KernelSteps, Moments } from './seams';
import { Traffic } from './traffic';
import type { Kind, VisitOptions } from './types';
import { VisitOptionTable } from './visit-options';

type Input<Name extends keyof KernelSteps> = KernelSteps[Name][0];
type Result<Name extends keyof KernelSteps> = KernelSteps[Name][1];

export interface KernelParts {
  config: Config;
  hooks: Hooks;
  Directives: typeof Directives;
  parser: Parser;
  /** Aborts on `disconnect`. */
  signal: AbortSignal;
  /** Whether the history entry may be known: after a reload, a traversal or a `disconnect`. */
  isReturn: boolean;
}

/** The state between `spx()` and `disconnect()`, and the seams at which features join in. */
export class Kernel {
  readonly config: Config;
  readonly hooks: Hooks;
  readonly parser: Parser;
  readonly signal: AbortSignal;
  readonly log: Log;
  readonly directives: Directives;
  readonly visitOptions: VisitOptionTable;
  readonly defaultActions: DefaultActions;
  readonly cache: Cache;
  readonly documents: Documents;
  readonly history: History;
  readonly traffic: Traffic;
  readonly scrolled: Scrolled;
  readonly memories = new Memories();
  readonly moments = new Emitter<Moments>();
  readonly shown = new Shown((page) => this.moments.emit('page', page));
  readonly singletons = new Singletons();
  /** The morphs that plugins offer. The first takes the place of the built-in ones. */
  readonly engines: Engine[] = [];
  /** Resolves once the `ready` moment has passed. */
  readonly ready: Promise<void>;
  readonly #kinds: Kind[] = [];
  readonly #chains = new Map<string, unknown>();
  #isPaused = false;

  constructor({ config, hooks, Directives, parser, signal, isReturn }: KernelParts) {
    const { moments } = this;
    this.config = config;
    this.hooks = hooks;
    this.parser = parser;
    this.signal = signal;
    this.log = createLog(config.logLevel);
    this.directives = new Directives(config.schema, this.log);
    this.visitOptions = new VisitOptionTable(this.directives);
    this.defaultActions = new DefaultActions(signal);
    this.cache = new Cache(config, (keys) => moments.emit('cacheChange', keys));
    this.documents = new Documents(parser, this.directives, {
      before: (job) => moments.emit('beforeParse', job),
      after: (parsed, reply) => moments.emit('parsed', parsed, reply),
    });
    this.history = new History({
      signal,
      isReturn,
      save: (entry) => this.memories.save(entry),
      onMove: (traversal) => moments.emit('move', traversal),
    });
    this.traffic = new Traffic(this.directives, signal);
    this.scrolled = new Scrolled(signal);
    this.ready = new Promise((resolve) => {
      whenReady(signal, () => {
        moments.emit('ready');
        resolve();
      });
    });
    onAbort(signal, () => this.shown.end());
  }

  /** What the document holds. It takes stock of the DOM, so it must not be asked for before `ready`. */
  get live(): LiveDocument {
    return this.singletons.get(this.#createLiveDocument);
  }

  /** Adds a kind of visit. */
  define(kind: Kind): void {
    this.#kinds.push(kind);
  }

  /** The kind that the options ask for, or else the one of this name, or else the first that was defined. */
  kindOf(options: VisitOptions, name?: PageType): Kind {
    const kinds = this.#kinds;
    const asked = kinds.find((kind) => kind.isAskedFor?.(options));
    return asked ?? kinds.find((kind) => kind.name === name) ?? (kinds[0] as Kind);
  }

  /** Wraps a step. Returns a function that unwraps it. */
  use<Name extends keyof KernelSteps>(step: Name, middleware: Middleware<Input<Name>, Result<Name>>): () => void {
    return this.#chain(step).use(middleware);
  }

  /** Does the work of a step, inside its middleware. */
  run<Name extends keyof KernelSteps>(
    step: Name,
    input: Input<Name>,
    work: () => Result<Name> | Promise<Result<Name>>,
  ): Promise<Result<Name>> {
    return this.#chain(step).run(input, work);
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

  readonly #createLiveDocument = (): LiveDocument => new LiveDocument(this);

  #chain<Name extends keyof KernelSteps>(step: Name): Chain<Input<Name>, Result<Name>> {
    if (!this.#chains.has(step)) this.#chains.set(step, new Chain());
    return this.#chains.get(step) as Chain<Input<Name>, Result<Name>>;
  }
}
