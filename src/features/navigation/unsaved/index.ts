import { isField, type Field } from '../../../morph/fields';
import { defineFeature, fragmentsFor, type Kernel, type Loaded, type Visit } from '../../../session';
import { listen, matches } from '../../../shared/dom';
import { sparedSelector } from '../../../shared/selectors';
import { manifest } from './manifest';
import { isGuardedByPage, isOurQuestion } from './page-guard';

const DISMISSED = 'dialog:not([open]) *';
const QUESTION = 'Leave without saving your changes?';

/** Asks before edits are lost, where `spx-unsaved` or the page's own `beforeunload` listener wants that. */
export const unsaved = /* @__PURE__ */ defineFeature(manifest, (kernel, _config, earlyGuard) => {
  earlyGuard.abort();
  const guard = new Guard(kernel);
  kernel.use('load', (visit, next) => guard.load(visit, next));
});

type Refusal = 'cancelled' | 'handed-over';

class Guard {
  readonly #kernel: Kernel;
  /** The visit for which the visitor has agreed to lose their changes, until they make more. */
  #agreed?: Visit;
  #submit?: SubmitEvent;

  constructor(kernel: Kernel) {
    const { signal, directives } = kernel;
    const onUnload = (event: Event): void => this.#onUnload(event);
    const arm = (): void => {
      this.#agreed = undefined;
      this.#submit = undefined;
      // Such a listener may keep a page out of the back/forward cache, so only sites that need it get one.
      if (directives.all(document, 'unsaved').length) addEventListener('beforeunload', onUnload, { signal });
    };
    const noteSubmit = (event: SubmitEvent): void => {
      this.#submit = event;
    };
    this.#kernel = kernel;
    kernel.tap('scan', arm);
    listen('input', arm, signal);
    listen('submit', noteSubmit, signal);
  }

  async load(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded> {
    const atRisk = this.#atRisk(visit);
    const refusal = this.#ask(visit, atRisk);
    if (refusal) return refusal;
    const loaded = await next();
    if (visit.isUnsafe) return loaded;
    // The reply to a frame's link may turn out to be another page, or to need a swap.
    const alsoAtRisk = this.#atRisk(visit).filter((selector) => !atRisk.includes(selector));
    return this.#ask(visit, alsoAtRisk) ?? loaded;
  }

  /** The fragments whose edits the visit may discard. */
  #atRisk(visit: Visit): string[] {
    const { page, isUnsafe, quiet } = visit;
    // Once a frame's form has been sent it is too late to ask, and its reply may be a whole page.
    if (visit.type === 'frame' && isUnsafe && !quiet) return [...page.fragments, ...fragmentsFor(this.#kernel)];
    return replacesContent(visit) ? page.fragments : [];
  }

  #ask(visit: Visit, fragments: string[]): Refusal | undefined {
    if (!fragments.length || visit === this.#agreed) return undefined;
    const { directives } = this.#kernel;
    const isLost = (edited: Element): boolean =>
      !!edited.closest(fragments.join()) && !edited.closest(sparedSelector(directives));
    const lost = this.#editsBeside(visit.form).filter(isLost);
    const marked = lost.find((edited) => this.#isMarked(edited));
    if (marked) return this.#confirm(visit, directives.get(this.#markOf(marked), 'unsaved'));
    if (!lost.length || !replacesContent(visit) || visit.hasAskedPage || !isGuardedByPage()) return undefined;
    // The browser asks in its own words, where it can take the visit over.
    return visit.isUnsafe || visit.isTraversal || visit.inPlace ? this.#confirm(visit) : 'handed-over';
  }

  #confirm(visit: Visit, question?: string): Refusal | undefined {
    if (!confirm(question && question !== 'true' ? question : QUESTION)) return 'cancelled';
    this.#agreed = visit;
    return undefined;
  }

  #onUnload(event: Event): void {
    // The visit may be handing over right now, before it has an outcome.
    const isAgreed = this.#agreed && (this.#agreed.page.outcome ?? 'handed-over') === 'handed-over';
    if (isAgreed || isOurQuestion(event)) return;
    const sent = this.#submit?.defaultPrevented ? undefined : this.#submit?.target;
    if (this.#editsBeside(sent).some((edited) => this.#isMarked(edited))) event.preventDefault();
  }

  /** The elements with changes, other than those of the form that is being sent and of closed dialogs. */
  #editsBeside(sent?: EventTarget | null): Element[] {
    const formOf = (edited: Element): Element | null => (isField(edited) ? edited.form : edited.closest('form'));
    return this.#kernel.edits.list().filter((edited) => formOf(edited) !== sent && !matches(edited, DISMISSED));
  }

  #isMarked(edited: Element): boolean {
    return this.#kernel.directives.isOn(this.#markOf(edited), 'unsaved');
  }

  /** The element whose directive covers a field, which may belong to its form by an attribute. */
  #markOf(element: Element): Element | undefined {
    const { directives } = this.#kernel;
    const { form } = element as Field;
    return directives.closest(element, 'unsaved') ?? (form ? directives.closest(form, 'unsaved') : undefined);
  }
}

/** An update in place keeps what was typed. */
function replacesContent({ inPlace, options }: Visit): boolean {
  return !inPlace || (!!options.frame && !options.keep);
}
