import type { Config } from '../shared/config';
import type { Directives } from '../shared/directives';
import { all, idOf, remove } from '../shared/dom';
import { morphAttributes } from './attributes';
import { dropDoubts, stylesInDoubt } from './doubts';
import type { Parser } from './parse';
import { addressOf, evaluation, isEvaluated, resourceKey, STYLES, STYLESHEETS } from './resources';
import { Staging } from './staging';

/** A change of head whose stylesheets are loading, with nothing visible changed yet. */
export interface HeadChange {
  /** The elements of the reply that will enter the page. */
  added: Element[];
  loaded: Promise<unknown>;
  commit(): void;
  /** Takes back whatever was put in for elements that never entered the page. */
  cleanUp(): void;
}

interface HeadHost {
  config: Config;
  directives: Directives;
  parser: Parser;
}

export interface HeadSource {
  next: Document;
  base: string;
  /** The reply's fragments, whose stylesheets are waited for too. */
  fragments: Element[];
  /** Set where part of the old page stays in view, and needs its styles. */
  keepStyles: boolean;
  /** Asked about each style that is new. */
  allows(style: Element): boolean;
}

/** An element that the server put in the head: its key, and its attributes as they were sent. */
interface Served {
  key: string;
  sent: Element;
  /** Set for a script that is in the head but has not run. */
  isInert?: boolean;
  /** Set for a style of the first page that may be a script's after all. It stays until a reply has it too. */
  isInDoubt?: boolean;
}

/** Copies of `<html>` and `<body>`, for their attributes. */
type Roots = [html: Element, body: Element];

// Neither could be taken back by removing it.
const PERMANENT = '[http-equiv=refresh i],[http-equiv=content-security-policy i]';

/** Keeps the head, and the attributes of `<html>` and `<body>`, in step with the page. What scripts added stays. */
export class Head {
  readonly #config: Config;
  readonly #directives: Directives;
  readonly #parser: Parser;
  readonly #served = new Map<Element, Served>();
  /** The files of links that a script had switched by the time we started. */
  readonly #abandoned = new Set<string | undefined>();
  /** The stylesheets of which the browser's timings, being full or cleared, cannot tell that. */
  #untimed: HTMLLinkElement[] = [];
  #roots: Roots;
  /** Whether the roots are only copies of the live ones, with whatever scripts had added. */
  #areRootsGuessed = false;

  /** `source` is the current page as the server sent it. */
  constructor(source: Document, base: string, { config, directives, parser }: HeadHost) {
    this.#parser = parser;
    this.#config = config;
    this.#directives = directives;
    this.#roots = rootsOf(source);
    const live = groupBy([...document.head.children], (element) => resourceKey(element, base));
    for (const element of source.head.children) {
      const served = toServed(element, base);
      // What a script has changed past recognition is looked for again on the first visit.
      this.#served.set(live.get(served.key)?.shift() ?? served.sent, served);
    }
  }

  /** For a `source` that is only a copy of the live page: looks for signs of what scripts had added or switched. */
  noteEarlyScripts(): void {
    this.#areRootsGuessed = true;
    for (const style of stylesInDoubt()) Object.assign(this.#served.get(style) ?? {}, { isInDoubt: true });
    const entries = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
    for (const { initiatorType, name } of entries) if (initiatorType === 'link') this.#abandoned.add(name);
    const sheets = all<HTMLLinkElement>(document.head, `${STYLESHEETS}[id]`);
    this.#untimed = sheets.filter((link) => !this.#abandoned.has(link.href));
    for (const link of all<HTMLLinkElement>(document, 'link')) this.#abandoned.delete(link.href);
  }

  /** Whether `<link id="theme">` has another file in the next page, and that may be a script's doing or the server's. */
  isInDoubt(next: Document, base: string): boolean {
    return this.#untimed.some((link) => {
      const counterpart = next.getElementById(link.id);
      const address = counterpart && addressOf(counterpart, base);
      return !!address && address !== link.href && !this.#abandoned.has(address);
    });
  }

  prepare(source: HeadSource): HeadChange {
    const { next, base, fragments } = source;
    this.#followSwitches();
    const stale = new Set([...document.head.children].filter((each) => this.#served.has(each) && this.#follows(each)));
    const staging = new Staging(base);
    const wanted = this.#stage(source, stale, staging);
    staging.addStandIns(fragments.flatMap((root) => all(root, STYLES)));
    return {
      added: staging.added,
      loaded: Promise.all(staging.loading),
      cleanUp: () => staging.cleanUp(),
      commit: (): void => {
        this.#removeStale(stale, source);
        staging.apply();
        for (const [element, served] of wanted) this.#update(element, served);
        this.#updateRoots(next);
        this.#abandoned.clear();
        this.#untimed = [];
      },
    };
  }

  /** Whether the server, rather than a script, put this element in the head. */
  isServed(element: Element): boolean {
    return this.#served.has(element);
  }

  /** Takes note that a running copy has taken the place of a script. */
  replaced(script: Element, copy: Element): void {
    const served = this.#served.get(script);
    if (!served) return;
    served.isInert = false;
    this.#served.set(copy, served);
    copy.addEventListener('error', () => {
      served.isInert = true;
    });
  }

  #follows(element: Element): boolean {
    return !element.matches(PERMANENT) && isEvaluated(element, this.#config.eval, this.#directives);
  }

  /** Where a script has changed or replaced a served link or style, what it made of it counts as that one. */
  #followSwitches(): void {
    for (const [element, served] of this.#served) {
      if (element.isConnected || !element.matches('link,style')) continue;
      const successor = all(document.head, element.localName).find(
        (each) => !this.#served.has(each) && isSwitchOf(served.sent, each),
      );
      if (successor) this.#served.set(successor, served);
      this.#served.delete(element);
    }
  }

  /** Finds or stages an element for each of the reply's, and takes those that stay out of `stale`. */
  #stage({ next, base, allows }: HeadSource, stale: Set<Element>, staging: Staging): Map<Element, Served> {
    const running = [...stale].filter((element) => !this.#served.get(element)?.isInert);
    const candidates = groupBy(running, (element) => this.#served.get(element)?.key);
    // Without the first page's own HTML, only the file that it loaded and dropped tells of a switch.
    const switched = (link: Element): Element | undefined => {
      if (!idOf(link) || !this.#abandoned.has(addressOf(link, base))) return;
      return running.find((each) => isSwitchOf(link, each));
    };
    const wanted = new Map<Element, Served>();
    for (const element of [...next.head.children].filter((each) => this.#follows(each))) {
      const served = toServed(element, base);
      const isStyle = element.matches(STYLES);
      // A `<base>` resolves its address once, as it enters the page.
      const isRenewed = element.localName === 'base' || evaluation(element, this.#directives) === 'always';
      const counterpart = isRenewed ? undefined : (candidates.get(served.key)?.shift() ?? switched(element));
      if (counterpart && staging.keep(counterpart, isStyle)) {
        stale.delete(counterpart);
        wanted.set(counterpart, served);
      } else if (!isStyle || allows(element)) {
        staging.add(element, isStyle);
        served.isInert = element.localName === 'script';
        wanted.set(element, served);
      }
    }
    return wanted;
  }

  #removeStale(stale: Set<Element>, { next, keepStyles }: HeadSource): void {
    for (const element of stale) {
      const stays = element.matches(STYLES) && (keepStyles || evaluation(element, this.#directives) === 'once');
      const mayBeScripts = this.#served.get(element)?.isInDoubt && !next.getElementById(idOf(element));
      if (!stays && !mayBeScripts) remove(element);
    }
    for (const element of this.#served.keys()) if (!element.isConnected) this.#served.delete(element);
  }

  /** Notes what the server now says of an element. One that was there before gets the attributes that it changed. */
  #update(live: Element, served: Served): void {
    const { sent } = served;
    const was = this.#served.get(live)?.sent;
    this.#served.set(live, served);
    if (!was || live.localName === 'script') return;
    // The file is the same however its address is written, and writing it would load a sheet again.
    if (live.matches(STYLESHEETS)) was.setAttribute('href', sent.getAttribute('href') ?? '');
    morphAttributes(live, sent, this.#parser, live.localName === 'meta' ? live : was);
  }

  #updateRoots(next: Document): void {
    const [html, body] = rootsOf(next);
    const [htmlWas, bodyWas] = this.#roots;
    if (this.#areRootsGuessed) {
      dropDoubts(htmlWas, html);
      dropDoubts(bodyWas, body);
    }
    this.#areRootsGuessed = false;
    morphAttributes(document.documentElement, html, this.#parser, htmlWas);
    morphAttributes(document.body, body, this.#parser, bodyWas);
    this.#roots = [html, body];
  }
}

function toServed(element: Element, base: string): Served {
  return { key: resourceKey(element, base), sent: shallowCopy(element) };
}

/** Whether `live` is what a script made of `sent`: it has its id or, without one, its address or all else. */
function isSwitchOf(sent: Element, live: Element): boolean {
  if (idOf(sent) || idOf(live)) return idOf(sent) === idOf(live);
  const isSame = (name: string): boolean => sent.getAttribute(name) === live.getAttribute(name);
  if (!sent.hasAttribute('href')) return false;
  const names = [...sent.getAttributeNames(), ...live.getAttributeNames()];
  return isSame('href') || names.every((name) => name === 'href' || name === 'nonce' || isSame(name));
}

function rootsOf(source: Document): Roots {
  return [shallowCopy(source.documentElement), shallowCopy(source.body)];
}

/** An inert copy that holds no parsed page in memory. */
function shallowCopy(element: Element): Element {
  return document.createElement('template').content.ownerDocument.importNode(element);
}

function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}
