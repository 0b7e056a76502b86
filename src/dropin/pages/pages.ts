import { scriptKey, scriptsIn } from '../../morph/scripts';
import { atMost } from '../../shared/timing';
import type { Tag } from '../boot/tag';
import { Arrival } from './arrival';
import type { Runner } from './execution';
import type { Watched } from './failures';
import { Loaded } from './loaded';
import { clearHead, dropScripts } from './markup';
import type { Realm } from './realm';
import { Startup } from './startup';
import { Unsafe } from './unsafe';

interface Beginning extends Pick<Watched, 'giveUp'> {
  referrer: string | undefined;
  /** What scripts have put in the head. */
  addedToHead: Element[];
}

/** Ends each page and starts the next, as if each had a document of its own. */
export class Pages {
  readonly #realm: Realm;
  readonly #tag: Tag;
  #shown: Loaded | Arrival;

  constructor(realm: Realm, tag: Tag) {
    this.#realm = realm;
    this.#tag = tag;
    this.#shown = new Loaded(realm, tag);
    document.addEventListener('load', (event) => this.#onLoad(event), true);
  }

  /** Takes note of the inline scripts in the first page's own HTML. One may have removed itself before the boot saw it. */
  adoptSource(source: Document): void {
    const inline = scriptsIn([source.documentElement]).filter((script) => !script.hasAttribute('src'));
    if (this.#shown instanceof Loaded) for (const script of inline) this.#shown.adoptElement(script);
  }

  /** Resolves to true once all is at hand that it takes to end the page that is shown. */
  async whenKnown(timeout: number, signal: AbortSignal): Promise<boolean> {
    const work = Promise.all([this.#shown.whenRead(), this.#realm.requireElements()]);
    return !!(await atMost(timeout, signal, work));
  }

  /** Throws `Unsafe` where the page that is shown has done what cannot be undone. */
  checkShown(): void {
    const { globals, elements, patches } = this.#realm;
    const patched =
      this.#shown instanceof Loaded && this.#shown.sources.map((each) => globals.cover(each)).find(Boolean);
    if (patched) throw new Unsafe(`a script has patched ${patched}`, {});
    if (patches.definitions.byName.size && !elements) throw new Unsafe('the code for custom elements has not come');
  }

  /** Ends all that the page which is shown has started, and takes back its globals. `hide` tells it so. */
  end({ choice }: Arrival, hide: () => void): void {
    const { catalog, elements, failures, globals, kept, lifecycle, patches } = this.#realm;
    const { first } = patches;
    const shown = this.#shown;
    if (document.readyState !== 'complete') first.claim();
    hide();
    const isPages = (script: Element): boolean =>
      script !== this.#tag.element && !kept.has(scriptKey(script, document.baseURI));
    dropScripts(lifecycle.pendingScripts.filter(isPages));
    kept.endActivity(choice.kept);
    elements?.endPage(kept.owners(choice.kept), (problem) =>
      failures.report(new Unsafe(problem, { script: document.currentScript })),
    );
    if (shown instanceof Arrival) shown.end();
    window.speechSynthesis?.cancel();
    catalog.names.reset();
    const { sources } = shown;
    const isMentioned = (name: string): boolean =>
      sources.some(({ text }) => text.includes(name)) || document.body.outerHTML.includes(name);
    kept.noteGlobals(globals.reset(new Set(first.claimed), isMentioned));
    first.scripts.clear();
    lifecycle.unhide();
  }

  /** Readies the document for the page's content, once its head is in. */
  begin(arrival: Arrival, { referrer, addedToHead, giveUp }: Beginning): void {
    const { catalog, failures, lifecycle } = this.#realm;
    const hasKeptCode = arrival.choice.kept.size > 0;
    // Such code sees the content come in. Otherwise a theme may stay for the frame that a large page paints early.
    if (hasKeptCode) arrival.markup.clearRoots();
    clearHead(addedToHead, hasKeptCode);
    failures.watch({ repeated: new Set([...catalog.ran, ...this.#shown.keys]), giveUp });
    lifecycle.begin(referrer);
    this.#shown = arrival;
  }

  /** Runs the page's scripts up to `DOMContentLoaded`. */
  async start(arrival: Arrival, runner: Runner): Promise<void> {
    if (runner.signal.aborted) return;
    arrival.markup.clearRoots();
    await new Startup(this.#realm, arrival, runner).run();
  }

  /** An external script gets this event right after it has run. */
  #onLoad({ target, isTrusted }: Event): void {
    const { catalog, failures, patches } = this.#realm;
    const shown = this.#shown;
    if (!(target instanceof HTMLScriptElement) || !isTrusted || patches.callers.ownFiles.has(target.src)) return;
    patches.first.failed.delete(target.src);
    if (!(shown instanceof Arrival)) return;
    shown.adopt(catalog.describe(target, document.baseURI)).catch((error: unknown) => {
      if (shown === this.#shown) failures.report(error);
    });
  }
}
