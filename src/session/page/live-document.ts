import { Base } from '../../morph/base';
import { appendedTo } from '../../morph/doubts';
import { Head } from '../../morph/head';
import type { Parser } from '../../morph/parse';
import { Scripts } from '../../morph/scripts';
import { list, type Listing, type Snapshot } from '../../morph/snapshot';
import { tieLiveFields } from '../../morph/stray-fields';
import type { Config } from '../../shared/config';
import type { Directives } from '../../shared/directives';
import { all, remove } from '../../shared/dom';
import { atMost } from '../../shared/timing';
import { createAnnouncer } from './focus';
import { extractRefresh, referrerRuleOf } from './metadata';

/** How long anything waits for the browser's own copy of the first page. */
const SOURCE_PATIENCE_MS = 1000;

interface LiveHost {
  config: Config;
  directives: Directives;
  parser: Parser;
  signal: AbortSignal;
}

/** What is known of the document across its pages. It starts from the page that the browser loaded. */
export class LiveDocument {
  readonly scripts: Scripts;
  /** Tells screen readers of a new page. */
  readonly announce: (text: string) => void;
  base: Base;
  head: Head;
  referrerRule: string;
  /** Why the next visit must be a full load, if so. */
  needsFullLoad: string | undefined;
  /** Resolves once the first page's own HTML has been looked for. */
  sourceSearch: Promise<unknown> = Promise.resolve();
  readonly #host: LiveHost;
  readonly #firstBase: string;

  constructor(host: LiveHost, snapshot: Snapshot) {
    this.#host = host;
    this.#firstBase = snapshot.base;
    this.scripts = new Scripts(host.config, host.directives, host.parser, host.signal);
    this.announce = createAnnouncer(host.signal);
    const start: Base['start'] = [snapshot.body, list(snapshot.copy.body)];
    tieLiveFields(start);
    const source = withoutAppended(guessSource(snapshot.copy), snapshot.body);
    this.base = new Base(source, start);
    this.head = new Head(source, this.#firstBase, host);
    this.head.noteEarlyScripts();
    this.referrerRule = referrerRuleOf(source);
    this.#checkRefresh(source);
  }

  /** Puts the first page as the server sent it in the place of the guess. */
  adoptSource(source: Document, headers: Headers): void {
    this.base = new Base(source, this.base.start);
    this.head = new Head(source, this.#firstBase, this.#host);
    this.referrerRule = referrerRuleOf(source, headers);
    this.#checkRefresh(source, headers);
  }

  /** Resolves once the first page's own HTML has been looked for, or that has taken too long. */
  whenSourceKnown(signal: AbortSignal): Promise<unknown> {
    return atMost(SOURCE_PATIENCE_MS, signal, this.sourceSearch);
  }

  #checkRefresh(source: Document, headers?: Headers): void {
    // Only leaving the document stops the browser's own timer.
    if (extractRefresh(source, headers)) this.needsFullLoad = 'the first page refreshes itself';
  }
}

/** Takes out of the page's copy what scripts had most likely added before it was made. */
function guessSource(copy: Document): Document {
  const root = copy.documentElement;
  // A theme switch, say.
  if (all(copy, 'script').some((script) => script.textContent.includes('documentElement'))) {
    for (const name of root.getAttributeNames()) if (name !== 'lang' && name !== 'dir') root.removeAttribute(name);
  }
  // CSS-in-JS writes its rules past the DOM.
  all(copy.head, 'style:empty').forEach(remove);
  return copy;
}

/** The clones in a snapshot must stay as they are, so the body's appended children are taken out of a second copy. */
function withoutAppended(copy: Document, [body, shown]: Listing): Document {
  const appended = new Set(appendedTo(body));
  if (!appended.size) return copy;
  const source = copy.cloneNode(true) as Document;
  const isAppended = (_: Element, i: number): boolean => appended.has(shown[i] as Element);
  all(source.body, '*').filter(isAppended).forEach(remove);
  return source;
}
