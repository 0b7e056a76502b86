import { serviceOf } from '../features/contract';
import { Policy } from '../morph/policy';
import { baseOf } from '../morph/resources';
import { scriptKey, scriptsIn } from '../morph/scripts';
import { reloadCommitted, type Feature, type Incoming, type Kernel, type Plan, type Visit } from '../session';
import { all, remove } from '../shared/dom';
import { Unsafe } from './choose';
import { OVERRIDE_OPTIONS, overrideOf, type OverrideConfig } from './overrides';
import { Pages } from './pages';
import type { Patches } from './patches';
import { Refusals } from './refusals';
import type { Arrival, Runner } from './run';
import type { Tag } from './tag';

const LEAVE = 'Leave this page? Changes that you made may not be saved.';

/** A visit that brings a new page, from its plan on. */
interface Entering {
  arrival: Arrival;
  plan: Plan;
  /** Aborts once the browser has been told to load the page after all. */
  reloading: AbortController;
}

/** Gives each page's scripts what a full load would. */
export function dropIn(tag: Tag, patches: Patches): Feature<OverrideConfig, object, Pages> {
  return {
    name: 'dropIn',
    ...OVERRIDE_OPTIONS,
    begin({ directives, signal }, config) {
      const pages = new Pages(patches, (script) => overrideOf(script, config, directives), signal);
      const adopt = (): void => pages.adoptFirst(scriptsOf(document, document.baseURI, tag), signal);
      if (document.readyState === 'loading')
        document.addEventListener('readystatechange', adopt, { once: true, signal });
      else adopt();
      return pages;
    },
    start: (kernel, _config, pages) => new DropIn(kernel, pages, tag, patches).start(),
  };
}

function scriptsOf(page: Document, base: string, tag: Tag): HTMLScriptElement[] {
  return scriptsIn([page.documentElement]).filter((script) => !tag.is(script, base));
}

/** Whether the visit replaces the page, rather than a part of it. */
function isWhole({ inPlace, page }: Visit): boolean {
  return !inPlace && page.fragments.includes('body');
}

/** Joins `Pages` to the kernel. */
class DropIn {
  readonly #kernel: Kernel;
  readonly #tag: Tag;
  readonly #patches: Patches;
  readonly #pages: Pages;
  readonly #refusals = new Refusals();
  readonly #entering = new WeakMap<Visit, Entering>();
  /** What the head held before the visit began to load its stylesheets there. */
  readonly #oldHeads = new WeakMap<Visit, Element[]>();
  /** For each script that is marked to be put in anew, the `spx-eval` that it came with. */
  readonly #marked = new WeakMap<Element, string | null>();

  constructor(kernel: Kernel, pages: Pages, tag: Tag, patches: Patches) {
    this.#kernel = kernel;
    this.#tag = tag;
    this.#patches = patches;
    this.#pages = pages;
  }

  start(): void {
    const kernel = this.#kernel;
    const { events } = this.#patches.catalog.sources;
    events.on('reading', (url, done) => serviceOf(kernel, 'prefetch')?.noteRead(url, done), kernel.signal);
    kernel.config.ignore.push((url) => this.#refusals.has(url));
    kernel.use('load', (visit, next) => this.#askGuard(visit) ?? this.#load(visit, next));
    kernel.use('scripts', ({ visit }, next) => {
      const entering = this.#entering.get(visit);
      return entering ? this.#runScripts(visit, entering) : next();
    });
    kernel.boot.popStateListeners.push((event) => {
      // A page is not told of a traversal that leads to another.
      if (kernel.history.current.view.id !== kernel.history.shown.view.id) event.stopImmediatePropagation();
    });
    kernel.tap('parsed', (parsed, { url }) => {
      const base = baseOf(parsed, url);
      if (this.#tag.isIn(parsed, base)) this.#pages.readAhead(scriptsOf(parsed, base, this.#tag), base);
    });
    kernel.tap('check', (visit, incoming) => this.#check(visit, incoming));
    kernel.tap('prepare', (visit, incoming, plan) => this.#prepare(visit, incoming, plan));
    kernel.tap('beforeMorph', (visit) => this.#leave(visit));
    kernel.tap('beforeSwap', (visit) => this.#clear(visit));
  }

  /** Where a `beforeunload` listener objects, the browser asks the visitor. It cannot for Back, or for a POST of ours. */
  #askGuard(visit: Visit): 'handed-over' | 'cancelled' | undefined {
    visit.hasAskedPage = isWhole(visit);
    if (!isWhole(visit) || !this.#patches.lifecycle.isGuarded()) return;
    if (!visit.isTraversal && !visit.isUnsafe) return 'handed-over';
    if (navigator.userActivation.hasBeenActive && !confirm(LEAVE)) return 'cancelled';
  }

  async #load<Loaded>(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded> {
    const [loaded] = await Promise.all([next(), this.#pages.whenKnown(visit.signal)]);
    return loaded;
  }

  #refuse(visit: Visit, incoming: Incoming, reason: string): void {
    if (!visit.isUnsafe) this.#refusals.add(visit.page.location);
    incoming.needFullLoad(reason);
  }

  #check(visit: Visit, incoming: Incoming): void {
    if (!isWhole(visit)) return;
    const { document: next, base } = incoming;
    if (!this.#tag.isIn(next, base)) this.#refuse(visit, incoming, 'the page does not have the same drop-in tag');
    this.#oldHeads.set(visit, [...document.head.children]);
    // With this mark the kernel puts in a new element for each script, and counts each as due.
    const directive = this.#kernel.directives.name('eval');
    for (const script of all(next, 'script').filter((each) => !this.#tag.is(each, base))) {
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
    const scripts = plan.scripts.filter((script) => !this.#tag.is(script, base));
    // Where the kernel runs the scripts itself, it must not repeat one that ran in another way.
    plan.scripts = scripts.filter((script) => !this.#patches.catalog.ran.has(scriptKey(script, base)));
    if (!isWhole(visit)) return;
    const policy = new Policy(reply.headers, next);
    const mayInline = (script: HTMLScriptElement): boolean => policy.allows(script, undefined) === true;
    try {
      const spared = directives.name('loading');
      const arrival = this.#pages.plan({ next, base, scripts, mayInline, hasPolicy: !!policy.rules, parser, spared });
      this.#entering.set(visit, { arrival, plan, reloading: new AbortController() });
    } catch (error) {
      if (!(error instanceof Unsafe)) throw error;
      this.#refuse(visit, incoming, error.message);
    }
  }

  #leave(visit: Visit): void {
    const entering = this.#entering.get(visit);
    if (!entering) return;
    // The kernel would keep a focused field, and with it the listeners of the last page.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    this.#pages.end(entering.arrival);
  }

  #clear(visit: Visit): void {
    const entering = this.#entering.get(visit);
    if (!entering) return;
    const { live } = this.#kernel;
    [...document.body.children].filter((child) => live.base.isForeign(child)).forEach(remove);
    this.#pages.begin(entering.arrival, {
      referrer: visit.isTraversal ? undefined : visit.from.location.href.split('#')[0],
      addedToHead: this.#oldHeads.get(visit)?.filter((element) => !live.head.isServed(element)) ?? [],
      giveUp: (problem) => this.#giveUp(visit, entering, problem),
    });
  }

  #giveUp(visit: Visit, { plan, reloading }: Entering, problem: string): boolean {
    if (reloading.signal.aborted) return true;
    this.#kernel.log.info(`${visit.page.key} needs a full load: ${problem}`);
    this.#refusals.add(visit.page.location);
    if (reloadCommitted(this.#kernel, visit, plan)) reloading.abort();
    else this.#kernel.log.warn(problem);
    return reloading.signal.aborted;
  }

  async #runScripts(visit: Visit, { arrival, plan, reloading }: Entering): Promise<boolean> {
    const { live, hooks, parser, config, shown } = this.#kernel;
    const rules = {
      signal: AbortSignal.any([shown.signal, reloading.signal]),
      nonce: plan.nonce ?? '',
      allows: (node: HTMLScriptElement) => hooks.emit('resource', { page: visit.page, node }, visit.element),
      replaced: (script: Element, copy: Element) => live.head.replaced(script, copy),
      needsFullLoad: (problem: string) => this.#patches.failures.report(problem),
    };
    const timeout = config.timeout || Infinity;
    const runner: Runner = { ...rules, parser, timeout, run: (script) => live.scripts.run([script], rules) };
    await this.#pages.start(arrival, runner);
    return reloading.signal.aborted;
  }
}
