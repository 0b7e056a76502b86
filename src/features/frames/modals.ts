import { FIELDS, resetField, type Field } from '../../morph/fields';
import { isPartial, type Kernel, type Reply, type Visit } from '../../session';
import { all, idOf, listen } from '../../shared/dom';
import { autofocus } from '../../shared/focus';
import { onAbort } from '../../shared/timing';
import { isEmpty, isModal, selectorOf } from './markup';
import type { ModalAddresses } from './modal-addresses';
import type { Places } from './places';

/** Opens each modal when it gets content, and closes it once it has none. */
export class Modals {
  readonly #kernel: Kernel;
  readonly #places: Places;
  readonly #addresses: ModalAddresses;
  /** Those that have been opened for their content. One that the visitor closed stays closed. */
  readonly #shown = new WeakSet<Element>();

  constructor(kernel: Kernel, places: Places, addresses: ModalAddresses) {
    const { hooks, signal } = kernel;
    this.#kernel = kernel;
    this.#places = places;
    this.#addresses = addresses;
    kernel.use('plan', ({ visit, reply }, next) => {
      this.#takeAlong(visit, reply);
      return next();
    });
    hooks.on('render', (_page, root, next) => this.#keepOpenState(root, next), signal);
    hooks.on('patch', (_page, elements) => this.#sync((modal) => elements.includes(modal)), signal);
    kernel.tap('afterMorph', (visit, _plan, { roots }) =>
      this.#sync((modal) => this.#isBrought(modal, visit, roots), !visit.inPlace),
    );
    listen('close', ({ target }) => isModal(kernel, target) && !target.open && this.#onClose(target), signal);

    const observer = new MutationObserver(() => this.#sync());
    observer.observe(document, { subtree: true, childList: true });
    onAbort(signal, () => observer.disconnect());
    this.#sync(undefined, true);
  }

  /** Closes the modal that holds the element, if any. Resolves once the page beneath has its address back. */
  async closeAround(element: Element): Promise<void> {
    const modal = this.#within(document).find((each) => each.contains(element));
    if (!modal) return;
    modal.close();
    await this.#addresses.leave(idOf(modal));
  }

  #within(root: Node): HTMLDialogElement[] {
    return all(document, 'dialog')
      .filter((dialog) => isModal(this.#kernel, dialog))
      .filter((modal) => root.contains(modal));
  }

  /** A modal outside the fragments changes with the page too, so that a link to its address opens it. */
  #takeAlong(visit: Visit, reply: Reply): void {
    const { page, inPlace } = visit;
    if (inPlace || !reply.html || isPartial(this.#kernel, visit)) return;
    for (const modal of this.#within(document)) {
      const isOutside = !modal.closest(page.fragments.join());
      const next = isOutside && this.#kernel.documents.peek(reply).getElementById(idOf(modal));
      if (next) page.fragments.push(selectorOf(modal));
    }
  }

  /** The morph would close a modal that is to stay, and one that the server sends open would not be modal. */
  #keepOpenState(root: Element, next: Element): void {
    for (const modal of this.#within(root)) {
      const counterpart = modal === root ? next : idOf(modal) && next.querySelector(selectorOf(modal));
      if (counterpart) counterpart.toggleAttribute('open', modal.open);
    }
  }

  /** Whether the visit was for the modal, or has brought it with another page. */
  #isBrought(modal: Element, visit: Visit, roots: Element[]): boolean {
    // A form that saves itself has no `element`. Only its refusal is worth opening the modal again for.
    const isSavedDraft = !!visit.form && !visit.element && visit.page.status < 400;
    if (visit.inPlace) return !visit.quiet && !isSavedDraft && roots.includes(modal);
    return !this.#addresses.isLeaving && roots.some((root) => root.contains(modal));
  }

  #sync(isTarget?: (modal: Element) => boolean, isWithPage = false): void {
    for (const modal of this.#within(document)) {
      if (isEmpty(modal)) {
        modal.close();
        this.#shown.delete(modal);
      } else if (isTarget?.(modal) || !this.#shown.has(modal)) {
        this.#open(modal, isWithPage);
      }
    }
  }

  #open(modal: HTMLDialogElement, isWithPage: boolean): void {
    this.#shown.add(modal);
    // A lazy one loads when a script opens it.
    if (modal.matches(':modal') || this.#kernel.directives.isOn(modal, 'lazy')) return;
    modal.open = false;
    modal.showModal();
    this.#addresses.noteOpened(modal, isWithPage);
    // An update hides `autofocus` from the browser for a moment.
    queueMicrotask(() => autofocus([modal]));
  }

  #onClose(modal: HTMLDialogElement): void {
    const { traffic } = this.#kernel;
    const isOwn = ({ options }: Visit): boolean => options.frame === selectorOf(modal);
    traffic.abort((visit) => isOwn(visit) && !visit.isUnsafe && modal.contains(visit.element ?? null));
    this.#places.sendBack(modal);
    // The site's own listeners may want to read the fields first. A form that is refused opens the modal again.
    setTimeout(() => {
      if (!modal.open && !traffic.isSending(isOwn)) all<Field>(modal, FIELDS).forEach((field) => resetField(field));
      if (!modal.open) void this.#addresses.leave(idOf(modal));
    });
  }
}
