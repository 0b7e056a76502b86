import { serviceOf, type Services } from '../../features/contract';
import { Policy } from '../../morph/policy';
import { addressOf, baseOf } from '../../morph/resources';
import { scriptKey, scriptsIn } from '../../morph/scripts';
import {
  reloadCommitted,
  stylesLoaded,
  type Feature,
  type Incoming,
  type Kernel,
  type Plan,
  type Visit,
} from '../../session';
import { all, remove } from '../../shared/dom';
import { whenIdle } from '../../shared/timing';
import type { Early, OverrideConfig } from '../boot/early';
import { OPTIONS, type Tag } from '../boot/tag';
import { Arrival } from './arrival';
import type { Runner } from './execution';
import { Markup } from './markup';
import { Pages } from './pages';
import { Permissions } from './permissions';
import { Realm } from './realm';
import { Refusals } from './refusals';
import { SheetAddresses } from './sheets';
import { Traversals } from './traversals';
import { Unsafe } from './unsafe';

const LEAVE = 'Leave this page? Changes that you made may not be saved.';

/** How long a visit waits to read the scripts that have run, before it leaves the page to the browser. */
const READING_PATIENCE_MS = 2000;

/** A visit that brings a new page, from its plan on. */
interface Entering {
  arrival: Arrival;
  incoming: Incoming;
  plan: Plan;
  /** Aborts once the browser has been told to load the page after all. */
  reloading: AbortController;
}

/** Gives each page's scripts what a full load would. */
export const dropIn: Feature<OverrideConfig, object, Early> = {
  name: 'dropIn',
  start: (kernel, config, early) => ({ service: new DropIn(kernel, config, early).start() }),
};

/** What has run in a document outlasts a session. */
const createLasting = (): { realm?: Realm; pages?: Pages } => ({});

/** Whether the visit replaces the page, rather than a part of it. */
function isWhole({ inPlace, page }: Visit): boolean {
  return !inPlace && page.fragments.includes('body');
}

/** Joins `Pages` to the kernel. */
class DropIn {
  readonly #kernel: Kernel;
  readonly #tag: Tag;
  readonly #realm: Realm;
  readonly #pages: Pages;
  readonly #traversals: Traversals;
  readonly #refusals = new Refusals();
  readonly #sheets = new SheetAddresses();
  readonly #entering = new WeakMap<Visit, Entering>();
  /** What the head held before the visit began to load its stylesheets there. */
  readonly #oldHeads = new WeakMap<Visit, Element[]>();
  /** For each script that is marked to be put in anew, the `spx-eval` that it came with. */
  readonly #marked = new WeakMap<Element, string | null>();

  constructor(kernel: Kernel, config: OverrideConfig, { tag, patches }: Early) {
    this.#kernel = kernel;
    this.#tag = tag;
    const lasting = Object.assign(kernel.boot.library.singletons.get(createLasting), { kernel, config });
    lasting.realm ??= new Realm(lasting, patches);
    lasting.pages ??= new Pages(lasting.realm, tag);
    this.#realm = lasting.realm;
    this.#pages = lasting.pages;
    this.#traversals = new Traversals(kernel, patches);
  }

  start(): Services['dropIn'] {
    const kernel = this.#kernel;
    const { live, signal } = kernel;
    const { first } = this.#realm.patches;
    const scripts = this.#scriptsOf(document, document.baseURI).filter(isServed);
    const reason = this.#refusals.reasonAgainst(scripts, first.errors);
    live.needsFullLoad ??= reason;
    if (!reason) whenIdle(signal, () => void this.#pages.whenKnown(READING_PATIENCE_MS, signal));
    kernel.config.ignore.push((url) => !reason && this.#refusals.has(url));
    kernel.use('load', (visit, next) => this.#askGuard(visit) ?? this.#load(visit, next));
    kernel.use('plan', async ({ visit }, next) => {
      const plan = await next();
      await this.#readHead(visit);
      return plan;
    });
    kernel.use('scripts', ({ visit }, next) => {
      const entering = this.#entering.get(visit);
      return entering ? this.#runScripts(visit, entering) : next();
    });
    kernel.tap('source', (source) => this.#pages.adoptSource(source));
    kernel.tap('parsed', (parsed, { url }) => this.#readAhead(parsed, baseOf(parsed, url)));
    kernel.tap('check', (visit, incoming) => this.#check(visit, incoming));
    kernel.tap('prepare', (visit, incoming, plan) => this.#prepare(visit, incoming, plan));
    kernel.tap('beforeMorph', (visit) => this.#leave(visit));
    kernel.tap('beforeSwap', (visit) => this.#clear(visit));
    return { leavesLinks: !!reason };
  }

  #isTag(script: Element, base: string): boolean {
    return addressOf(script, base) === this.#tag.address;
  }

  /** Whether the page has this very tag. */
  #hasTag(page: Document, base: string): boolean {
    const options = this.#tag.element.getAttribute(OPTIONS);
    return scriptsIn([page.documentElement]).some(
      (each) => this.#isTag(each, base) && each.getAttribute(OPTIONS) === options,
    );
  }

  #scriptsOf(page: Document, base: string): HTMLScriptElement[] {
    return scriptsIn([page.documentElement]).filter((script) => !this.#isTag(script, base));
  }

  /** Starts to read the unknown scripts of a page that may be visited. */
  #readAhead(page: Document, base: string): void {
    const { catalog } = this.#realm;
    if (!this.#hasTag(page, base) || this.#kernel.live.needsFullLoad) return;
    for (const element of this.#scriptsOf(page, base)) {
      const script = catalog.describe(element, base);
      const isNew = !script.source && !catalog.ran.has(script.key) && script.override !== 'keep';
      if (isNew && !element.hasAttribute('async') && script.key.startsWith(`${origin}/`)) void catalog.load(script);
    }
  }

  /** Where a `beforeunload` listener objects, the browser asks the visitor. It cannot for Back, or for a POST of ours. */
  #askGuard(visit: Visit): 'handed-over' | 'cancelled' | undefined {
    visit.hasAskedPage = isWhole(visit);
    if (!isWhole(visit) || !this.#traversals.atOwnAddress(() => this.#realm.lifecycle.isGuarded())) return;
    if (!visit.isTraversal && !visit.isUnsafe) return 'handed-over';
    if (navigator.userActivation.hasBeenActive && !confirm(LEAVE)) return 'cancelled';
  }

  async #load<Loaded>(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded | 'handed-over'> {
    const [loaded, isKnown] = await Promise.all([next(), this.#pages.whenKnown(READING_PATIENCE_MS, visit.signal)]);
    return isKnown || !isWhole(visit) || visit.isUnsafe ? loaded : 'handed-over';
  }

  #refuse(visit: Visit, incoming: Incoming, problem: unknown): void {
    if (!(problem instanceof Unsafe)) throw problem;
    this.#entering.delete(visit);
    if (!visit.isUnsafe) this.#learn(visit, problem, this.#scriptsOf(incoming.document, incoming.base), incoming.base);
    incoming.needFullLoad(problem.message);
  }

  #learn({ page }: Visit, problem: Unsafe, scripts: Element[], base: string): void {
    if (!problem.blame) return;
    this.#refusals.add(page.location);
    this.#refusals.blame(problem, scripts, base);
  }

  #check(visit: Visit, incoming: Incoming): void {
    if (!isWhole(visit)) return;
    const { document: next, base } = incoming;
    if (!this.#hasTag(next, base)) {
      if (!visit.isUnsafe) this.#refusals.add(visit.page.location);
      incoming.needFullLoad('the page does not have the same drop-in tag');
    }
    this.#oldHeads.set(visit, [...document.head.children]);
    this.#sheets.expect(next, base);
    // With this mark the kernel puts in a new element for each script, and counts each as due.
    const directive = this.#kernel.directives.name('eval');
    for (const script of all(next, 'script').filter((each) => !this.#isTag(each, base))) {
      this.#marked.set(script, script.getAttribute(directive));
      script.setAttribute(directive, '');
    }
  }

  #prepare(visit: Visit, incoming: Incoming, plan: Plan): void {
    const { document: next, base, reply } = incoming;
    const { parser, directives } = this.#kernel;
    for (const script of all(next, 'script')) {
      const written = this.#marked.get(script);
      if (written === null) script.removeAttribute(directives.name('eval'));
      else if (written !== undefined) script.setAttribute(directives.name('eval'), written);
    }
    const elements = plan.scripts.filter((script) => !this.#isTag(script, base));
    // Where the kernel runs the scripts itself, it must not repeat one that ran in another way.
    plan.scripts = elements.filter((script) => !this.#realm.catalog.ran.has(scriptKey(script, base)));
    if (!isWhole(visit)) return;
    const ownNonce = serviceOf(this.#kernel, 'csp')?.nonceForInline();
    const permissions = new Permissions(new Policy(reply.headers, next), ownNonce);
    const markup = new Markup(next, parser, directives.name('loading'));
    const arrival = new Arrival(this.#realm, { next, base, elements, permissions, markup });
    this.#entering.set(visit, { arrival, incoming, plan, reloading: new AbortController() });
  }

  /** A browser shows nothing of a page before the scripts of its head have run. So we can wait to judge them. */
  async #readHead(visit: Visit): Promise<void> {
    const entering = this.#entering.get(visit);
    if (!entering) return;
    const { arrival, incoming } = entering;
    try {
      this.#pages.checkShown();
      arrival.choice.check(incoming.document, incoming.html);
      arrival.read();
      const loading = arrival.hasModules ? this.#realm.requireModules() : undefined;
      const pending = [loading, ...arrival.blocking.map(({ reading }) => reading)].filter(Boolean);
      if (pending.length) await stylesLoaded(this.#kernel, visit.signal, Promise.all(pending));
      if (visit.signal.aborted) return;
      if (pending.length) arrival.choice.check(incoming.document, incoming.html);
      arrival.readImports();
    } catch (error) {
      this.#refuse(visit, incoming, error);
    }
  }

  #leave(visit: Visit): void {
    const entering = this.#entering.get(visit);
    if (!entering) return;
    // The kernel would keep a focused field, and with it the listeners of the last page.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    this.#pages.end(entering.arrival, () => this.#traversals.atOwnAddress(() => this.#realm.lifecycle.hide()));
  }

  #clear(visit: Visit): void {
    const entering = this.#entering.get(visit);
    if (!entering) return;
    const { live } = this.#kernel;
    [...document.body.children].filter((child) => live.base.isForeign(child)).forEach(remove);
    this.#sheets.update(this.#oldHeads.get(visit) ?? []);
    this.#pages.begin(entering.arrival, {
      referrer: visit.isTraversal ? undefined : visit.from.location.href.split('#')[0],
      addedToHead: this.#oldHeads.get(visit)?.filter((element) => !live.head.isServed(element)) ?? [],
      giveUp: (problem, hasInput) => this.#giveUp(visit, entering, problem, hasInput),
    });
  }

  #giveUp(visit: Visit, { arrival, incoming, plan, reloading }: Entering, problem: Unsafe, hasInput: boolean): boolean {
    if (reloading.signal.aborted) return true;
    const { log } = this.#kernel;
    const scripts = arrival.scripts.map(({ element }) => element);
    log.info(`${visit.page.key} needs a full load: ${problem.message}`);
    this.#learn(visit, problem, scripts, incoming.base);
    if (!hasInput && reloadCommitted(this.#kernel, visit, plan)) reloading.abort();
    else log.warn(problem.message);
    return reloading.signal.aborted;
  }

  async #runScripts(visit: Visit, { arrival, plan, reloading }: Entering): Promise<boolean> {
    const { live, hooks, parser, config, shown } = this.#kernel;
    const rules = {
      signal: AbortSignal.any([shown.signal, reloading.signal]),
      nonce: plan.nonce ?? '',
      allows: (node: HTMLScriptElement) => hooks.emit('resource', { page: visit.page, node }, visit.element),
      replaced: (script: Element, copy: Element) => live.head.replaced(script, copy),
      needsFullLoad: (problem: string) =>
        this.#realm.failures.report(new Unsafe(problem, { script: document.currentScript })),
    };
    const timeout = config.timeout || Infinity;
    const runner: Runner = { ...rules, parser, timeout, run: (script) => live.scripts.run([script], rules) };
    await this.#pages.start(arrival, runner);
    return reloading.signal.aborted;
  }
}

/** A script that another has inserted is `async` without the attribute. */
function isServed(script: HTMLScriptElement): boolean {
  return script.hasAttribute('async') || !script.async;
}
