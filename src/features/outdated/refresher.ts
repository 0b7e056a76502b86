import { FIELDS, isEdited, readField, resetField, writeField, type Field } from '../../morph/fields';
import { kindOf } from '../../morph/match';
import { fragmentsFor } from '../../session/fragments';
import type { Kernel } from '../../session/kernel';
import type { Reply, Visit, VisitOptions } from '../../session/types';
import { runVisit } from '../../session/visit';
import { all, within } from '../../shared/dom';
import { isLikelyToAct } from '../../shared/hazards';
import { numbered } from '../../shared/numbered';
import type { Page } from '../../shared/page';
import { formAddressOf, isReceipt } from './drafts';
import type { Change } from './marks';

/** Asks again, with a GET, for the page that is shown. */
export class Refresher {
  readonly #kernel: Kernel;
  /** The options of the refreshes, by which their visits are known. */
  readonly #own = new WeakSet<VisitOptions>();
  /** What hides the last visitor's content. */
  readonly #covers: Animation[] = [];
  /** Resolves once the first page has its fields and scroll position back. */
  readonly #started: Promise<void>;
  /** The change that the page does not show yet. */
  #due: Change | undefined;
  #isForgetting = false;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#started = new Promise((resolve) => kernel.tap('scan', resolve));
    kernel.use('fetch', (visit, next) => (this.#own.has(visit.options) ? this.#fetch(visit, next) : next()));
    kernel.tap('afterMorph', ({ inPlace }) => {
      if (inPlace) return;
      this.#due = undefined;
      for (const cover of this.#covers.splice(0)) cover.cancel();
    });
    kernel.tap('prepare', ({ options, inPlace }, _incoming, plan) => {
      // A script whose text has changed, as by a token, would add its listeners a second time.
      if (inPlace && this.#own.has(options)) plan.scripts = [];
    });
    this.#keepTypedInput();
    // Whatever else follows the end of a visit comes first.
    kernel.tap('end', () => queueMicrotask(() => this.#refreshIfDue()));
    document.addEventListener('visibilitychange', () => this.#refreshIfDue(), { signal: kernel.signal });
  }

  /** Whether what happens now only follows from a change that has been announced. */
  get isAtWork(): boolean {
    return this.#isForgetting || this.#kernel.traffic.visits.some(({ options }) => this.#own.has(options));
  }

  /** Acts on the reset of another document. */
  forgetVisitor(): void {
    this.#isForgetting = true;
    this.#kernel.forgetVisitor();
    this.#isForgetting = false;
  }

  /** Refreshes the fragments, once that disturbs no visit. */
  ask(change?: Change): void {
    if (change === 'reset') this.#hide(fragmentsFor(this.#kernel));
    if (this.#due !== 'reset') this.#due = change ?? this.#due;
    void this.#started.then(() => this.#refreshIfDue());
  }

  /** For a document that the browser has kept. Others have been loaded since, so all of it may be outdated. */
  askOnReturn(change?: Change): void {
    if (change === 'reset') {
      this.#hide(['html']);
      // The browser may yet fill them in, and they would then be saved.
      for (const field of all(document, FIELDS)) field.remove();
      reloadWithGet();
    } else if (change) {
      void this.#started.then(() => this.#refresh({ target: 'body' }));
    }
  }

  get #canUpdate(): boolean {
    return this.#kernel.kindOf({}, 'reload').inPlace;
  }

  #refreshIfDue(): void {
    const { traffic, signal } = this.#kernel;
    const due = this.#due;
    const mustWait = due === 'reset' ? traffic.isLeaving : traffic.visits.length > 0 || document.hidden;
    if (!due || mustWait || signal.aborted) return;
    this.#due = undefined;
    if (due === 'reset') void this.#replace();
    else void this.#refresh({ progress: false });
  }

  async #refresh(options: VisitOptions): Promise<void> {
    const kernel = this.#kernel;
    const entry = kernel.history.shown;
    const formAddress = formAddressOf(entry.view);
    const url = formAddress ?? new URL(location.href);
    if (isReceipt(entry.view) || isLikelyToAct(url) || !kernel.intercepts(url)) return;
    if (!this.#canUpdate) {
      kernel.history.save();
      await this.#revisit();
      return;
    }
    // A new entry in its place holds no stored reply.
    if (formAddress) options.history = 'replace';
    this.#own.add(options);
    const { outcome } = await runVisit(kernel, { url, type: 'reload', options });
    // The full load is to put back what was typed.
    if (outcome === 'handed-over') entry.traversed = true;
  }

  /** Hidden content is never shown again, so where no page comes the browser takes over. */
  async #replace(): Promise<void> {
    const outcome = isLikelyToAct(new URL(location.href)) ? 'stayed' : await this.#revisit();
    if (outcome === 'cancelled' || outcome === 'stayed') reloadWithGet();
  }

  /** Shows the current entry anew, as Back would. */
  async #revisit(): Promise<Page['outcome']> {
    const options = {};
    this.#own.add(options);
    const page = await runVisit(this.#kernel, { url: new URL(location.href), type: 'popstate', options }, { delta: 0 });
    return page.outcome;
  }

  async #fetch(visit: Visit, next: () => Promise<Reply | undefined>): Promise<Reply | undefined> {
    const kernel = this.#kernel;
    // The browser's copy of the first page must be read before the reply takes its place.
    await kernel.live.sourceSearch;
    const reply = await next();
    if (!reply || !visit.inPlace) return reply;
    // What was typed is worth more than the news that the server is down or busy.
    if (reply.status >= 500 || reply.status === 429) return undefined;
    if (!reply.redirected && !this.#startsAfresh(visit)) return reply;
    if (kernel.traffic.isLeaving) return undefined;
    visit.kind = kernel.kindOf({}, 'visit');
    visit.inPlace = false;
    visit.history = 'replace';
    if (!reply.redirected) visit.options.scroll = false;
    visit.page.fragments = fragmentsFor(kernel);
    return reply;
  }

  /** Where scripts set up a whole new body for each page, as under the drop-in, an update would bring dead elements. */
  #startsAfresh({ options }: Visit): boolean {
    const isWhole = options.target === 'body' && fragmentsFor(this.#kernel).includes('body');
    return isWhole && !this.#kernel.config.reuse && !mayHoldInput();
  }

  /** In a form with errors, the input has come from the server, so an update would not keep it. */
  #keepTypedInput(): void {
    const kernel = this.#kernel;
    let putBack: (() => void) | undefined;
    kernel.tap('beforeMorph', ({ options, inPlace }) => {
      const hasErrors = this.#own.has(options) && inPlace && kernel.history.shown.view.draft;
      putBack = hasErrors ? rememberFields() : undefined;
    });
    kernel.tap('afterMorph', () => putBack?.());
  }

  #hide(selectors: string[]): void {
    // A modal dialog does not inherit its visibility.
    for (const root of all(document, `${selectors},:is(${selectors}) dialog`)) {
      // An animation needs no permission from a security policy, and leaves no trace in the markup.
      const hidden = { visibility: 'hidden', opacity: 0 };
      this.#covers.push(root.animate([hidden, hidden], { fill: 'forwards' }));
      for (const field of within<Field>(root, FIELDS)) resetField(field);
    }
  }
}

/** An address such as `/logout` is not asked for again, as it would act again. The home page takes its place. */
function reloadWithGet(): void {
  // Rewriting the entry also makes the browser forget that it came from a POST.
  const url = new URL(document.URL);
  history.replaceState(history.state, '', isLikelyToAct(url) ? new URL('/', url) : url);
  location.reload();
}

function mayHoldInput(): boolean {
  return all<Field>(document, FIELDS).some((field) => isEdited(field)) || !!document.querySelector('[contenteditable]');
}

/** Returns a function that gives the visible fields what they hold now. */
function rememberFields(): () => void {
  const fields = (): [string, Field][] => {
    const visible = all<Field>(document, FIELDS).filter((field) =>
      field.matches(':not([type=hidden i],[readonly],:disabled)'),
    );
    return numbered(visible, (field) => `${field.type} ${kindOf(field)}`);
  };
  const values = new Map(fields().map(([key, field]) => [key, readField(field)]));
  return () => {
    for (const [key, field] of fields()) writeField(field, values.get(key) ?? readField(field));
  };
}
