import { FIELDS, holds, isEdited, type Field, type FieldValue } from '../../morph/fields';
import type { Feature } from '../../session/feature';
import type { Kernel } from '../../session/kernel';
import { sparedSelector } from '../../session/steps/enter';
import type { Loaded, Visit } from '../../session/types';
import { all, listen } from '../../shared/dom';

const QUESTION = 'Leave without saving your changes?';
const EDITABLE = '[contenteditable]';
const DISMISSED = 'dialog:not([open]) *';

/** Asks before a link, Back or the closing of the tab loses what was entered under `spx-unsaved`. */
export const unsaved: Feature = {
  name: 'unsaved',
  start(kernel) {
    const guard = new Guard(kernel);
    kernel.use('load', (visit, next) => guard.load(visit, next));
    kernel.tap('afterMorph', (visit, _plan, { roots }) => guard.noteChange(visit, roots));
  },
};

class Guard {
  readonly #kernel: Kernel;
  /** What each field held when the server last took it, or `null` where the server has sent it back with an error. */
  readonly #saved = new WeakMap<Field, FieldValue | null>();
  /** What each editable element held before it was first written in. */
  readonly #pristine = new WeakMap<Element, string>();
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
    listen('beforeinput', ({ target }) => this.#noteWriting(target as HTMLElement), signal);
    listen('submit', noteSubmit, signal);
  }

  async load(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded> {
    const { kind } = visit;
    if (!this.#mayGo(visit)) return 'cancelled';
    const loaded = await next();
    if (visit.isUnsafe) this.#noteAnswer(visit, loaded);
    // A frame's reply may turn out to be another page.
    return kind === visit.kind || this.#mayGo(visit) ? loaded : 'cancelled';
  }

  /** A field that now shows the server's version is judged by its markup again, unless that came with an error. */
  noteChange(visit: Visit, roots: Element[]): void {
    const { isUnsafe, page, form } = visit;
    const isRefused = isUnsafe && page.status >= 400;
    for (const field of this.#guarded<Field>(FIELDS)) {
      const isRenewed = replacesContent(visit) || field.form === form;
      if (!isRenewed || !roots.some((root) => root.contains(field))) continue;
      if (isRefused) this.#saved.set(field, null);
      else this.#saved.delete(field);
    }
  }

  #noteWriting(target: HTMLElement): void {
    if (target.isContentEditable && !this.#pristine.has(target)) this.#pristine.set(target, target.innerHTML);
  }

  #noteAnswer({ page, submitted, form }: Visit, loaded: Loaded): void {
    const isAnswered = loaded === 'stayed' || (typeof loaded === 'object' && 'status' in loaded && loaded.status < 400);
    if (!isAnswered) return;
    const editables = form && page.status < 400 ? all(form, EDITABLE) : [];
    for (const editable of editables) this.#pristine.delete(editable);
    // A plugin that has stayed may have shown the server's answer itself, such as an error or an emptied form.
    for (const [field, value] of submitted) {
      if (page.status >= 400) this.#saved.set(field, null);
      else if (loaded === 'stayed' && !isEdited(field)) this.#saved.delete(field);
      else this.#saved.set(field, value);
    }
  }

  #mayGo(visit: Visit): boolean {
    if (!replacesContent(visit) || visit === this.#agreed) return true;
    const { directives } = this.#kernel;
    const isLost = (field: Element): boolean =>
      visit.page.fragments.some((selector) => field.closest(selector)) && !field.closest(sparedSelector(directives));
    const field = this.#unsaved(visit.form).find(isLost);
    if (!field) return true;
    const question = directives.get(this.#markOf(field), 'unsaved');
    if (!confirm(question && question !== 'true' ? question : QUESTION)) return false;
    this.#agreed = visit;
    return true;
  }

  #onUnload(event: Event): void {
    // The visit may be handing over right now, before it has an outcome.
    const isAgreed = this.#agreed && (this.#agreed.page.outcome ?? 'handed-over') === 'handed-over';
    const sent = this.#submit?.defaultPrevented ? undefined : this.#submit?.target;
    if (!isAgreed && this.#unsaved(sent).length) event.preventDefault();
  }

  /** The fields and editable elements with changes, other than those of the form that is being sent. */
  #unsaved(sent?: EventTarget | null): Element[] {
    const fields = this.#guarded<Field>(FIELDS).filter((field) => {
      const saved = this.#saved.get(field);
      if (field.form === sent) return false;
      return saved === undefined ? isEdited(field) : saved === null || !holds(field, saved);
    });
    const editables = this.#guarded(EDITABLE).filter((editable) => {
      const pristine = this.#pristine.get(editable);
      return pristine !== undefined && pristine !== editable.innerHTML && editable.closest('form') !== sent;
    });
    return [...fields, ...editables];
  }

  #guarded<T extends Element>(selector: string): T[] {
    const { directives } = this.#kernel;
    if (!document.querySelector(directives.selector('unsaved'))) return [];
    const candidates = all<T>(document, `:is(${selector}):not(${DISMISSED})`);
    return candidates.filter((each) => directives.isOn(this.#markOf(each), 'unsaved'));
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
