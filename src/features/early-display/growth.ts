import { muteAutofocus } from '../../morph/arrange';
import { FIELDS } from '../../morph/fields';
import { findAll } from '../../morph/fragments';
import { loadMedia, MEDIA } from '../../morph/media';
import { keepTiesApart } from '../../morph/stray-fields';
import {
  HandOver,
  offerToCache,
  planContent,
  type Committed,
  type Incoming,
  type Kernel,
  type Plan,
  type Reply,
} from '../../session';
import { all, deepWithin, within } from '../../shared/dom';
import { moveFocus } from '../../shared/focus';
import { declaresShadowRoots } from '../../shared/html';
import { onAbort } from '../../shared/timing';
import { serviceOf } from '../contract';
import { watchingAnchor } from './anchor';
import { markIn } from './cut';
import { Roots } from './roots';
import { WaitingScripts } from './scripts';
import { isPart, type Part, type Stream } from './stream';
import { withStyles } from './styles';
import { putOffSubmits } from './submits';

/** What holds for the whole document, wherever it stands. */
const SETTINGS = 'base,meta[name=referrer i],meta[http-equiv=refresh i]';

/** Takes a page from its top, which the visit commits, to what the whole reply would have given. */
export class Growth {
  readonly #kernel: Kernel;
  readonly #stream: Stream;
  readonly #plan: Plan;
  readonly #top: Incoming;
  readonly #roots: Roots;
  readonly #scripts = new WaitingScripts();
  /** Aborts when the page is left. */
  readonly #left: AbortSignal;
  #shown: Reply;
  /** Set while a part is on its way into the page. */
  #isBusy = false;

  /** To be made just before the swap of the top. */
  constructor(kernel: Kernel, stream: Stream, plan: Plan, top: Incoming) {
    this.#kernel = kernel;
    this.#stream = stream;
    this.#plan = plan;
    this.#top = top;
    this.#left = kernel.shown.signal;
    this.#shown = top.reply;
    this.#roots = new Roots(kernel, stream.visit.page.fragments, top.document);
    this.#scripts.note(top);
    // The target of the hash, which may yet come, goes ahead of autofocus.
    if (location.hash) top.fragments.forEach(muteAutofocus);
    onAbort(this.#left, () => {
      stream.download.abort();
      this.#roots.removeMarks();
    });
  }

  /** Shows the rest as it comes, and leaves in the plan the scripts to run. Throws where only a full load will do. */
  async run({ roots, isAtTop }: Committed): Promise<void> {
    const { download, visit } = this.#stream;
    this.#left.throwIfAborted();
    this.#roots.swapped(roots);
    const hasAutofocus = !location.hash && roots.some((root) => root.querySelector('[autofocus]'));
    if (hasAutofocus) moveFocus(roots, visit.element, !isAtTop || visit.isTraversal);
    await this.#follow();
    // A reply that breaks off ends with what has come, as in the browser.
    const whole = await download.whole.catch(() => undefined);
    this.#left.throwIfAborted();
    await this.#finish(whole);
    roots.splice(0, Infinity, ...this.#roots.elements);
    this.#roots.removeMarks();
  }

  async #follow(): Promise<void> {
    const { download, visit } = this.#stream;
    let isCaughtUp = false;
    const lags = (form: Element): boolean => {
      const isBehind = !isCaughtUp && (download.hasNews || this.#isBusy);
      return (isBehind || this.#holdsField()) && !!markIn(form);
    };
    const sendSubmit = putOffSubmits(lags, visit.ended);
    visit.ended.addEventListener('abort', sendSubmit);
    while (await download.more()) {
      const part = download.pace(() => this.#stream.part());
      if (part) await this.#showPart(part);
      isCaughtUp = true;
      sendSubmit();
      isCaughtUp = false;
    }
  }

  #holdsField(): boolean {
    const held = isPart(this.#shown) && this.#shown.held;
    return !!held && within(held, FIELDS).length > 0;
  }

  async #showPart(part: Part): Promise<void> {
    const [old, incoming] = this.#stream.download.pace(() => this.#check(part));
    await this.#show(old, incoming);
  }

  async #finish(whole?: Reply): Promise<void> {
    const kernel = this.#kernel;
    const { visit, download } = this.#stream;
    const { cache, headers } = visit.options;
    if (whole && !whole.html) throw new HandOver('the reply is too large');
    if (whole && cache !== false && !headers && download.writes === kernel.cache.writes) {
      offerToCache(kernel, visit.page, whole);
      if (cache === 'restore') serviceOf(kernel, 'persist')?.keep(visit.page.key);
    }
    const last = whole ?? this.#stream.part() ?? this.#shown;
    last.shown = true;
    const [old, incoming] = this.#check(last);
    const rest = planContent(kernel, visit, incoming);
    const tracked = rest.tracked.filter((element) => !markIn(element));
    const scripts = await this.#show(old, incoming);
    this.#scripts.replaceWith(scripts, incoming.base);
    document.body.append(...tracked);
    this.#plan.scripts = [...this.#plan.scripts.filter((script) => document.head.contains(script)), ...rest.scripts];
    if (kernel.shown.reply === this.#top.reply) kernel.shown.reply = last;
  }

  /** Parses the version that is shown and the next. Throws where that cannot follow it. */
  #check(reply: Reply): [old: Document, incoming: Incoming] {
    const { documents, moments } = this.#kernel;
    const { visit } = this.#stream;
    const next = documents.consume(reply, false);
    const old = documents.consume(this.#shown, false);
    if (settingsOf(next) !== settingsOf(old)) throw new HandOver('the end of the page changes its head');
    this.#roots.check(next);
    const fragments = visit.page.fragments.flatMap((selector) => findAll(next, selector));
    const incoming = { ...this.#top, reply, html: reply.html ?? '', document: next, fragments };
    moments.emit('check', visit, incoming);
    return [old, incoming];
  }

  /** Resolves to the scripts in the fragments of this version. */
  async #show(old: Document, incoming: Incoming): Promise<HTMLScriptElement[]> {
    const { document: next, html, reply } = incoming;
    const { download, visit } = this.#stream;
    const scripts = this.#scripts.note(incoming);
    const { title } = next;
    const grow = (): void => {
      const media = deepWithin<HTMLMediaElement>(next.body, MEDIA, declaresShadowRoots(html));
      serviceOf(this.#kernel, 'leftovers')?.noteServed(visit.page.fragments, next);
      watchingAnchor(this.#kernel, visit.ended, () => this.#roots.grow(old, incoming));
      keepTiesApart();
      loadMedia(media);
    };
    this.#isBusy = true;
    await withStyles(this.#kernel, old, incoming, () => download.pace(grow));
    this.#isBusy = false;
    this.#shown = reply;
    if (title !== old.title) {
      document.title = title;
      visit.page.title = title;
    }
    return scripts;
  }
}

/** All that the commit has acted on for the document as a whole. */
function settingsOf({ documentElement, head, body }: Document): string {
  const tags = [documentElement, body].map((element) => element.cloneNode() as Element);
  return [...tags, head, ...all(body, SETTINGS)].map((element) => element.outerHTML).join();
}
