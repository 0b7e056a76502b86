import type { Parser } from '../morph/parse';
import { isModule, nameOf } from '../morph/scripts';
import { all } from '../shared/dom';
import { atMost, whenIdle } from '../shared/timing';
import { isLocal, toUrl } from '../shared/url';
import type { Script } from './catalog';
import { Choice, Unsafe, type Circumstances } from './choose';
import { Source } from './code/source';
import type { Watched } from './failures';
import type { Change } from './globals';
import { clearHead, dropScripts, Markup } from './markup';
import type { Patches } from './patches';
import { Startup, type Arrival, type Runner } from './run';

/** What is known of a page before it is shown. */
export interface Candidate extends Pick<Circumstances, 'mayInline'> {
  next: Document;
  base: string;
  scripts: HTMLScriptElement[];
  hasPolicy: boolean;
  parser: Parser;
  /** The attribute that the library puts on `<html>`. */
  spared: string;
}

interface Beginning extends Pick<Watched, 'giveUp'> {
  referrer: string | undefined;
  /** What scripts have put in the head. */
  addedToHead: Element[];
}

/** How long a visit waits to read the scripts that have run. */
const READING_PATIENCE_MS = 1000;

/** The globals of what such a module imports are made only once, and no event tells when it has run. */
function isInlineImporter({ isModule, address, source }: Script): boolean {
  return isModule && !address && !!source?.mentions('import');
}

/** The code of the page's `javascript:` links, which no block can enclose. */
function linkCodeOf(page: Document): Source {
  const links = all(page, '[href^="javascript:" i]');
  return new Source(links.map((link) => link.getAttribute('href')).join('\n'));
}

/** Ends each page and starts the next, as if each had a document of its own. */
export class Pages {
  readonly #patches: Patches;
  readonly #overrideFor: Circumstances['overrideFor'];
  /** For each kept script, the globals that it made. */
  readonly #made = new Map<string, Change[]>();
  /** The scripts of the page that is shown, with those that they have added. */
  #scripts: Script[] = [];
  /** Undefined on the first page. */
  #choice?: Choice;

  constructor(patches: Patches, overrideFor: Circumstances['overrideFor'], signal: AbortSignal) {
    this.#patches = patches;
    this.#overrideFor = overrideFor;
    const { globals } = patches;
    const options = { capture: true, signal };
    document.addEventListener('load', (event) => this.#onLoad(event), options);
    addEventListener('DOMContentLoaded', () => this.#scripts.some(isInlineImporter) && globals.accept(), options);
    addEventListener('load', () => globals.claim(), options);
  }

  /** Takes stock of the page that the browser has parsed. */
  adoptFirst(elements: HTMLScriptElement[], signal: AbortSignal): void {
    const { catalog, callers, globals } = this.#patches;
    const isIdle = new Promise<void>((resolve) => whenIdle(signal, resolve));
    // A script that another has inserted is `async` without the attribute, and comes again with that other.
    const served = elements.filter((element) => element.hasAttribute('async') || !element.async);
    const scripts = served.map((element) => catalog.describe(element, document.baseURI));
    for (const script of scripts) catalog.noteNative(script, this.#overrideFor(script.element), isIdle);
    for (const element of served) callers.noteScript(element);
    this.#scripts.push(...scripts);
    globals.claim();
  }

  /** Resolves once the scripts that have run have been read, or that has taken too long. */
  whenKnown(signal: AbortSignal): Promise<unknown> {
    return atMost(READING_PATIENCE_MS, signal, this.#patches.catalog.read);
  }

  /** Starts to read the scripts of a page that may be visited. */
  readAhead(elements: HTMLScriptElement[], base: string): Script[] {
    const { catalog } = this.#patches;
    const scripts = elements.map((element) => catalog.describe(element, base));
    const awaited = scripts.filter((script) => !script.isModule && !script.element.hasAttribute('async'));
    for (const script of awaited) void catalog.load(script);
    return scripts;
  }

  /** Works out how the page's scripts will run. Throws `Unsafe` where they cannot. */
  plan({ next, base, scripts: elements, mayInline, hasPolicy, parser, spared }: Candidate): Arrival {
    const { activity, catalog, reach } = this.#patches;
    const scripts = this.readAhead(elements, base);
    const choice = new Choice(scripts, {
      catalog,
      mayInline,
      overrideFor: this.#overrideFor,
      hasWork: (key) => reach.hasWorkOn(next, key) || activity.interrupted.has(key),
      imports: this.#imports(),
    });
    const misread = choice.misreadBy(linkCodeOf(next));
    if (misread) throw new Unsafe(`a javascript: link would read "${misread}" from an earlier page`);
    return { scripts, choice, hasPolicy, markup: new Markup(next, parser, spared) };
  }

  /** Ends all that the page which is shown has started, and takes back its globals. */
  end({ choice }: Arrival): void {
    const { activity, catalog, definitions, globals, lifecycle, reach } = this.#patches;
    const imports = this.#imports();
    const lasting = new Set([...catalog.lasting.keys(), ...imports]);
    if (document.readyState !== 'complete') globals.claim();
    lifecycle.hide();
    dropScripts(lifecycle.pendingScripts);
    activity.endPage(lasting, new Set([...choice.kept, ...imports]));
    reach.keepOnly(lasting);
    definitions.endPage();
    catalog.names.reset();
    const classic = this.#scripts.filter((script) => !script.isModule);
    const markup = (): string => document.body.outerHTML;
    const undone = globals.reset(
      (name) => classic.some(({ source }) => source?.text.includes(name)) || markup().includes(name),
    );
    for (const { key } of classic) {
      const source = catalog.lasting.get(key);
      if (!catalog.lasting.has(key) || this.#made.has(key)) continue;
      const own = undone.filter(({ name }) => source?.defines(name) ?? true);
      this.#made.set(key, own);
    }
    lifecycle.unhide();
  }

  /** Readies the document for the page's content, once its head is in. */
  begin({ choice, markup }: Arrival, { referrer, addedToHead, giveUp }: Beginning): void {
    const { catalog, definitions, failures, lifecycle } = this.#patches;
    const hasLastingCode = choice.kept.size > 0 || this.#imports().length > 0 || !definitions.isEmpty;
    // Such code sees the content come in. Otherwise a theme may stay for the frame that a large page paints early.
    if (hasLastingCode) markup.clearRoots();
    clearHead(addedToHead, hasLastingCode);
    failures.watch({ repeated: new Set([...catalog.ran, ...this.#scripts.map(({ key }) => key)]), giveUp });
    lifecycle.begin(referrer);
  }

  /** Runs the page's scripts up to `DOMContentLoaded`. `load` follows by itself. */
  async start(arrival: Arrival, runner: Runner): Promise<void> {
    const { scripts, markup } = arrival;
    const { activity, callers, failures, globals, lifecycle } = this.#patches;
    if (runner.signal.aborted) return;
    markup.clearRoots();
    this.#scripts = [...scripts];
    this.#choice = arrival.choice;
    for (const { element } of scripts) callers.noteScript(element);
    const renew = (key: string): void => {
      for (const change of this.#made.get(key) ?? []) globals.redo(change);
      activity.renew(key);
    };
    for (const key of this.#imports()) renew(key);
    const inert = lifecycle.pendingScripts;
    try {
      await new Startup({ patches: this.#patches, arrival, runner, renew, overrideFor: this.#overrideFor }).run();
    } catch (error) {
      if (!(error instanceof Unsafe)) throw error;
      // Where no full load is possible, as for the reply to a POST, the scripts that did run still get their events.
      if (!failures.report(error.message)) lifecycle.ready();
    }
    void lifecycle.complete(inert, runner.signal);
  }

  #imports(): string[] {
    const { modules, moduleTags } = this.#patches.callers;
    return [...modules].filter((address) => !moduleTags.has(address));
  }

  /** An external script gets this event right after it has run. */
  #onLoad({ target: element }: Event): void {
    if (!(element instanceof HTMLScriptElement)) return;
    const { callers, globals } = this.#patches;
    const url = toUrl(element.src);
    const isReadable = !!url && isLocal(url);
    const isLate = document.readyState === 'complete';
    // The tag of a module that a script inserts is in no page, so that module counts as an import.
    if (!isModule(element)) callers.noteScript(element);
    if (isModule(element) && this.#overrideFor(element) !== 'rerun') globals.accept();
    else if (isLate ? !isReadable : callers.moduleTags.size) globals.claim();
    if (isReadable && (isLate || this.#choice)) void this.#adoptAdded(element);
  }

  /** Reads a script that another has added. It has run as it is, with the names that the first page bound. */
  async #adoptAdded(element: HTMLScriptElement): Promise<void> {
    const { catalog, failures } = this.#patches;
    const choice = this.#choice;
    const script = catalog.describe(element, document.baseURI);
    if (this.#scripts.some(({ key }) => key === script.key)) return;
    this.#scripts.push(script);
    await catalog.load(script, 'only-if-cached');
    const misread = script.source && choice === this.#choice && choice?.misreadBy(script.source);
    if (misread) failures.report(`${nameOf(element)} has read "${misread}" from an earlier page`);
  }
}
