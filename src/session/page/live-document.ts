import { Base } from '../../morph/base';
import { Head } from '../../morph/head';
import type { Parser } from '../../morph/parse';
import { Scripts } from '../../morph/scripts';
import { tieLiveFields } from '../../morph/stray-fields';
import type { Config } from '../../shared/config';
import type { Directives } from '../../shared/directives';
import { all, remove } from '../../shared/dom';
import { createAnnouncer } from './focus';
import { extractRefresh, referrerRuleOf } from './metadata';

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
  readonly #firstBase = document.baseURI;

  constructor(host: LiveHost) {
    this.#host = host;
    this.scripts = new Scripts(host.config, host.directives, host.parser, host.signal);
    this.announce = createAnnouncer(host.signal);
    tieLiveFields();
    const source = guessSource();
    this.base = new Base(source);
    this.head = new Head(source, this.#firstBase, host);
    this.head.noteEarlySwitches();
    this.referrerRule = referrerRuleOf(source);
    this.#checkRefresh(source);
  }

  /** Puts the first page as the server sent it in the place of the guess. */
  adoptSource(source: Document, headers: Headers): void {
    this.base = new Base(source, this.base);
    this.head = new Head(source, this.#firstBase, this.#host);
    this.referrerRule = referrerRuleOf(source, headers);
    this.#checkRefresh(source, headers);
  }

  #checkRefresh(source: Document, headers?: Headers): void {
    // Only leaving the document stops the browser's own timer.
    if (extractRefresh(source, headers)) this.needsFullLoad = 'the first page refreshes itself';
  }
}

/** A copy of the live page, less what scripts have most likely added before we started. */
function guessSource(): Document {
  const copy = document.cloneNode(true) as Document;
  const root = copy.documentElement;
  // A theme switch, say.
  if (all(copy, 'script').some((script) => script.textContent.includes('documentElement'))) {
    for (const name of root.getAttributeNames()) if (name !== 'lang' && name !== 'dir') root.removeAttribute(name);
  }
  // CSS-in-JS writes its rules past the DOM.
  all(copy.head, 'style:empty').forEach(remove);
  return copy;
}
