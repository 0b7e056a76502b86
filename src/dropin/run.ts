import { nanoid } from 'nanoid';
import type { Parser } from '../morph/parse';
import { isDeferred, nameOf, scriptKey } from '../morph/scripts';
import { create, remove } from '../shared/dom';
import { atMost } from '../shared/timing';
import type { Script } from './catalog';
import { Unsafe, type Choice, type Circumstances } from './choose';
import type { Markup } from './markup';
import type { Patches } from './patches';
import { Writer } from './writer';

/** What the kernel lends for running a page's scripts. */
export interface Runner {
  /** Aborts when the page is left, or is to be loaded in full. */
  signal: AbortSignal;
  parser: Parser;
  nonce: string;
  timeout: number;
  /** Lets the browser run a script, and waits for it unless it is `async`. */
  run(script: HTMLScriptElement): Promise<void>;
  /** Fires `spx:resource` for a script that runs in another way. */
  allows(script: HTMLScriptElement): boolean;
}

/** A page that is about to be shown. */
export interface Arrival {
  scripts: Script[];
  choice: Choice;
  markup: Markup;
  /** Whether it has a Content Security Policy. */
  hasPolicy: boolean;
}

interface Parts extends Pick<Circumstances, 'overrideFor'> {
  patches: Patches;
  arrival: Arrival;
  runner: Runner;
  /** Puts back what a kept script had registered. */
  renew(key: string): void;
}

/** Takes one page from `loading` to `DOMContentLoaded`, with each script at its turn. */
export class Startup {
  readonly #parts: Parts;
  /** Some scripts find themselves as the last one in the page. So each stays out of it until its turn. */
  readonly #places = new Map<Element, Comment>();

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Throws `Unsafe` where it turns out that the page needs a full load. */
  async run(): Promise<void> {
    const { arrival, patches, runner } = this.#parts;
    const { scripts, markup } = arrival;
    const inHead = scripts.filter(({ element }) => document.head.contains(element));
    const inBody = scripts.filter((script) => !inHead.includes(script));
    const steps = [
      ...inHead.map((script) => () => this.#comeTo(script)),
      () => markup.setBodyHandlers(),
      ...inBody.map((script) => () => this.#comeTo(script)),
      () => patches.lifecycle.parsed(),
      ...scripts.filter(({ element }) => isDeferred(element)).map((script) => () => this.#runOne(script)),
      () => patches.lifecycle.ready(),
    ];
    const hints = scripts.flatMap((script) => this.#preload(script) ?? []);
    for (const { element } of scripts) this.#takeOut(element);
    try {
      for (const step of steps) if (!runner.signal.aborted) await step();
    } finally {
      hints.forEach(remove);
      this.#places.forEach(remove);
    }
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
    if (place && !place.isConnected)
      throw new Unsafe(`${nameOf(element)} was removed before a parser would have seen it`);
    place?.replaceWith(element);
    if (isDeferred(element)) return;
    if (script.isModule || (script.address && element.hasAttribute('async'))) await this.#runOne(script);
    else await this.#runBlocking(script);
  }

  /** Runs a script that may write into the page, and then the scripts that it wrote. */
  async #runBlocking(script: Script): Promise<void> {
    const { arrival, patches, runner } = this.#parts;
    const writer = new Writer(runner.parser);
    const stopWriting = patches.writes.divert((text, current) => {
      const isOwn = scriptKey(current, document.baseURI) === script.key;
      if (isOwn) writer.write(text, current);
      return isOwn;
    });
    await this.#runOne(script).finally(stopWriting);
    // A policy has its own rules for a script that is written.
    const isDoubtful = arrival.hasPolicy && writer.scripts.length > 0;
    if (!writer.isDone || isDoubtful)
      throw new Unsafe(`${nameOf(script.element)} needs a parser for its document.write`);
    for (const element of writer.scripts) {
      if (!runner.signal.aborted) await this.#runBlocking(patches.catalog.describe(element, document.baseURI));
    }
  }

  async #runOne(script: Script): Promise<void> {
    const { arrival, patches, runner, renew } = this.#parts;
    const { catalog } = patches;
    const { element, key, address } = script;
    const wait = (work: Promise<void>): Promise<void> => atMost(runner.timeout, runner.signal, work);
    if (!script.source && !script.isModule && !element.hasAttribute('async')) await wait(catalog.load(script));
    if (catalog.ran.has(key) && arrival.choice.wayOf(script) === 'enclose') await wait(catalog.refresh(script));
    if (runner.signal.aborted || !element.isConnected) return;

    const way = this.#isUrgent(script) ? 'enclose' : arrival.choice.wayOf(script);
    if (way === 'run') return this.#runNative(script);
    if (!runner.allows(element)) return;
    if (way === 'keep') renew(key);
    else this.#runEnclosed(script);
    if (!address) return;
    catalog.ran.add(key);
    element.dispatchEvent(new Event('load'));
  }

  /**
   * Where scripts had given the last page a theme, a frame must not be painted before they give it to this one.
   * Waiting for a file would allow for that, so the scripts of the head then run from the text that we have.
   */
  #isUrgent(script: Script): boolean {
    const { markup, choice } = this.#parts.arrival;
    const { element, source, address } = script;
    const blocksPaint = address && document.head.contains(element) && !element.matches('[async],[defer]');
    const isSame = source && !source.isVolatile && choice.canEnclose(script) && choice.wayOf(script) === 'run';
    return markup.wasChanged && !!blocksPaint && !!isSame && this.#parts.overrideFor(element) !== 'keep';
  }

  async #runNative(script: Script): Promise<void> {
    const { arrival, patches, runner, overrideFor } = this.#parts;
    const { element, key, address, isModule } = script;
    if (isModule) patches.globals.claim();
    // A document evaluates a module once for each address, and the hash counts.
    if (isModule && address && patches.catalog.ran.has(key)) element.src = `${address}#${nanoid()}`;
    arrival.choice.current.add(key);
    const running = runner.run(element);
    patches.catalog.noteNative(script, overrideFor(element), running);
    await running;
  }

  #runEnclosed({ element, address, source }: Script): void {
    const { arrival, patches, runner } = this.#parts;
    if (!source) return;
    const code = patches.catalog.names.enclose(source, arrival.choice.current);
    const inert = create('script');
    inert.append(address ? `${code}\n//# sourceURL=${address}` : code);
    const standIn = runner.parser.runnable(inert);
    if (element.hasAttribute('nonce')) standIn.nonce = runner.nonce;
    patches.callers.standIns.set(standIn, element);
    document.head.prepend(standIn);
    standIn.remove();
  }

  /** Scripts run one by one, so their files are asked for ahead. One that is being read is on its way already. */
  #preload(script: Script): Element | undefined {
    const { arrival, patches, runner } = this.#parts;
    const { element, key, address, source, isModule } = script;
    const isOnItsWay = isModule ? patches.catalog.ran.has(key) : !source && address?.startsWith(`${location.origin}/`);
    const isFetched = arrival.choice.wayOf(script) === 'run' && !this.#isUrgent(script);
    if (!address || isOnItsWay || !isFetched || element.hasAttribute('async')) return;
    const { crossOrigin, integrity, referrerPolicy } = element;
    const rel = isModule ? 'modulepreload' : 'preload';
    const link = create('link', { rel, as: 'script', href: address, crossOrigin, integrity, referrerPolicy });
    if (element.hasAttribute('nonce')) link.nonce = runner.nonce;
    return document.head.appendChild(link);
  }
}
