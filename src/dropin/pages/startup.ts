import { isDeferred, scriptKey } from '../../morph/scripts';
import { create, remove } from '../../shared/dom';
import { watchAddedScripts } from './added';
import type { Arrival } from './arrival';
import type { Script } from './catalog';
import { scopeFunctions } from './code/functions';
import { Execution, type Runner } from './execution';
import type { Realm } from './realm';
import { Unsafe, unsafe } from './unsafe';
import { Writer } from './writer';
import { Writes } from './writes';

/** Takes one page from `loading` to `load`, with each script at its turn. */
export class Startup {
  readonly #realm: Realm;
  readonly #arrival: Arrival;
  readonly #runner: Runner;
  readonly #execution: Execution;
  readonly #writes = new Writes();
  /** Some scripts find themselves as the last one in the page. So each stays out of it until its turn. */
  readonly #places = new Map<Element, Comment>();
  /** The work of the scripts that hold up only `load`. */
  readonly #background: Promise<unknown>[] = [];

  constructor(realm: Realm, arrival: Arrival, runner: Runner) {
    const { catalog, kept, failures } = realm;
    this.#realm = realm;
    this.#arrival = arrival;
    this.#runner = runner;
    this.#execution = new Execution({ arrival, runner, catalog, kept, failures });
    arrival.runWith(this.#execution);
  }

  /** Resolves after `DOMContentLoaded`. `load` follows by itself. */
  async run(): Promise<void> {
    const { lifecycle, failures } = this.#realm;
    const inert = lifecycle.pendingScripts;
    this.#patch();
    try {
      await this.#parse();
    } catch (error) {
      // Where no full load is possible, as for the reply to a POST, the scripts that did run still get their events.
      if (!failures.report(error)) lifecycle.ready();
    }
    void this.#complete(inert);
  }

  #patch(): void {
    const { catalog, failures } = this.#realm;
    const { names } = catalog;
    const { choice } = this.#arrival;
    const { outdated, hidden, declared } = choice;
    const variables = outdated.filter((name) => !hidden.includes(name));
    for (const name of outdated) if (!declared.includes(name)) names.followWindow(name);
    if (variables.length) this.#execution.runOwn(names.clearing(variables));
    if (hidden.length) scopeFunctions(names, () => choice.hidden);
    this.#writes.guard(() => {
      failures.report(new Unsafe('a script calls document.write out of turn', { script: document.currentScript }));
    });
    watchAddedScripts(this.#runner.signal, (script) =>
      this.#inBackground(async () => this.#execution.takeAdded(script)),
    );
  }

  async #parse(): Promise<void> {
    const { lifecycle, elements } = this.#realm;
    const { scripts, markup } = this.#arrival;
    const inHead = scripts.filter(({ element }) => document.head.contains(element));
    const inBody = scripts.filter((script) => !inHead.includes(script));
    const steps = [
      ...inHead.map((script) => () => this.#comeTo(script)),
      () => markup.setBodyHandlers(),
      ...inBody.map((script) => () => this.#comeTo(script)),
      () => elements?.parseUpTo(undefined),
      () => lifecycle.parsed(),
      ...scripts.filter(({ element }) => isDeferred(element)).map((script) => () => this.#execution.run(script)),
      () => lifecycle.ready(),
    ];
    const hints = scripts.flatMap((script) => this.#preload(script) ?? []);
    for (const { element } of scripts) this.#takeOut(element);
    try {
      for (const step of steps) if (!this.#runner.signal.aborted) await step();
    } finally {
      hints.forEach(remove);
      this.#places.forEach(remove);
      elements?.parseUpTo(undefined);
    }
  }

  async #complete(inert: Element[]): Promise<void> {
    const { lifecycle, patches, elements } = this.#realm;
    const { signal } = this.#runner;
    await lifecycle.complete(inert, this.#background, signal);
    if (signal.aborted) return;
    patches.first.claim();
    elements?.checkInert(this.#arrival.sources.map(({ text }) => text));
  }

  #inBackground(work: () => Promise<unknown>): void {
    const working = work().catch((error: unknown) => this.#realm.failures.report(error));
    if (document.readyState !== 'complete') this.#background.push(working);
  }

  #takeOut(element: Element): void {
    if (element.ownerDocument !== document || !element.isConnected) return;
    const place = new Comment();
    element.replaceWith(place);
    this.#places.set(element, place);
  }

  /** Does what a parser does at the end of a script's tag. */
  async #comeTo(script: Script): Promise<void> {
    const { element } = script;
    const place = this.#places.get(element);
    if (place) this.#realm.elements?.parseUpTo(place);
    if (place && !place.isConnected) throw unsafe(element, 'was removed before a parser would have seen it');
    // The place stays, as the script may remove itself.
    place?.before(element);
    if (isDeferred(element)) return;
    const isAsync = script.isModule || (script.address && element.hasAttribute('async'));
    if (isAsync) this.#inBackground(() => this.#runAsync(script));
    else await this.#runBlocking(script);
  }

  /** A file takes the browser a while, so the scripts that follow at once come first. */
  async #runAsync(script: Script): Promise<void> {
    if (this.#execution.wayOf(script) !== 'run') await new Promise((resolve) => setTimeout(resolve));
    await this.#execution.run(script);
  }

  /** Runs a script that may write into the page, and then the scripts that it wrote. */
  async #runBlocking(script: Script): Promise<void> {
    const writer = new Writer(this.#runner.parser);
    const stopWriting = this.#writes.divert((text, current) => {
      const isOwn = scriptKey(current, document.baseURI) === script.key;
      if (isOwn) writer.write(text, current);
      return isOwn;
    });
    await this.#execution.run(script).finally(stopWriting);
    // A policy has its own rules for a script that is written.
    const isDoubtful = this.#arrival.permissions.hasPolicy && writer.scripts.length > 0;
    if (!writer.isDone || isDoubtful) throw unsafe(script.element, 'needs a parser for its document.write');
    for (const element of writer.scripts) {
      if (!this.#runner.signal.aborted) await this.#runBlocking(this.#arrival.add(element));
    }
  }

  /** Scripts run one by one, so their files are asked for ahead. One that is being read is on its way already. */
  #preload(script: Script): Element | undefined {
    const { element, address, reading, isModule } = script;
    if (!address || reading || element.hasAttribute('async') || this.#execution.wayOf(script) !== 'run') return;
    const { crossOrigin, integrity, referrerPolicy } = element;
    const rel = isModule ? 'modulepreload' : 'preload';
    const link = create('link', { rel, as: 'script', href: address, crossOrigin, integrity, referrerPolicy });
    if (element.hasAttribute('nonce')) link.nonce = this.#runner.nonce;
    return document.head.appendChild(link);
  }
}
