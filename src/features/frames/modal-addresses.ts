import { fragmentsFor, isPartial, relocate, type Kernel, type View, type Visit } from '../../session';
import { idOf } from '../../shared/dom';
import { isLocal, toUrl, withoutHash } from '../../shared/url';
import { find, isModal } from './markup';
import type { Places } from './places';

/** The page over which a modal was opened, as the modal's history entries remember it. */
interface Beneath {
  /** The modal's id. */
  modal: string;
  /** The key of that page's entry. */
  key: string;
  url: string;
  title: string;
}

type ModalView = View & { beneath?: Beneath };

/** A modal with `spx-history` has an address, and closing it gives the page beneath its own back. */
export class ModalAddresses {
  readonly #kernel: Kernel;
  readonly #places: Places;
  /** The modals that have come open with their page. */
  readonly #deepLinks = new WeakSet<Element>();
  /** Set while the browser goes back to the page beneath. */
  #leaving: { done: Promise<void>; finish(): void } | undefined;

  constructor(kernel: Kernel, places: Places) {
    this.#kernel = kernel;
    this.#places = places;
    let beneath: Beneath | undefined;
    kernel.tap('beforeMorph', (visit) => {
      beneath = this.#beneathFor(visit);
    });
    kernel.tap('afterMorph', (visit) => {
      if (beneath) this.#view.beneath = beneath;
      else if (visit.isTraversal) this.#onReturn(isPartial(kernel, visit));
    });
    kernel.tap('end', ({ isTraversal }) => isTraversal && this.#leaving?.finish());
    kernel.hooks.on('patch', () => this.#leaveIfRemoved(), kernel.signal);
    this.#onReturn(false);
  }

  get isLeaving(): boolean {
    return !!this.#leaving;
  }

  get #view(): ModalView {
    return this.#kernel.history.shown.view;
  }

  /** The address of the page beneath, while it is that page which the modal lies over. */
  ofPageBeneath(): URL | undefined {
    const { beneath } = this.#view;
    const modal = find(beneath?.modal);
    return beneath && modal && this.#places.of(modal) ? toUrl(beneath.url) : undefined;
  }

  noteOpened(modal: Element, isWithPage: boolean): void {
    if (isWithPage) this.#deepLinks.add(modal);
    else this.#deepLinks.delete(modal);
  }

  /** Whether closing this modal leads to this address. */
  returnsTo(modal: Element, url: URL): boolean {
    const { beneath } = this.#view;
    return withoutHash(url) === withoutHash(beneath?.modal === idOf(modal) ? new URL(beneath.url) : location);
  }

  /** For a modal that has closed. Resolves once the page beneath has its address back. */
  async leave(id: string): Promise<void> {
    const { history, traffic } = this.#kernel;
    if (this.#leaving || traffic.isLeaving || history.current !== history.shown) return this.#leaving?.done;
    const beneath = this.#view.beneath?.modal === id ? this.#view.beneath : undefined;
    const entry = history.entries.get(beneath?.key);
    const distance = entry && history.entries.between(history.current, entry)?.length;
    if (distance) return this.#goBack(distance);
    this.#replaceAddress(find(id), beneath);
  }

  /** A message may remove the modal, which fires no `close`. */
  #leaveIfRemoved(): void {
    const id = this.#view.beneath?.modal;
    if (id && !find(id)) void this.leave(id);
  }

  #goBack(distance: number): Promise<void> {
    let resolve: () => void;
    const done = new Promise<void>((settle) => {
      resolve = settle;
    });
    const finish = (): void => {
      this.#leaving = undefined;
      resolve();
    };
    this.#leaving = { done, finish };
    window.history.go(-distance);
    return done;
  }

  /** After `spx-history="replace"` no entry lies beneath. After a deep link only `spx-return` says where to go. */
  #replaceAddress(modal?: Element, beneath?: Beneath): void {
    const kernel = this.#kernel;
    const written =
      beneath?.url ?? (modal && this.#deepLinks.delete(modal) ? kernel.directives.get(modal, 'return') : undefined);
    const url = written ? toUrl(written) : undefined;
    if (!url || !isLocal(url)) return;
    if (beneath) document.title = beneath.title;
    this.#view.beneath = undefined;
    kernel.history.write('replace', url);
    relocate(kernel);
  }

  /** What lies beneath the entry that this visit is about to write, if that is a modal's. */
  #beneathFor({ type, options, history: mode }: Visit): Beneath | undefined {
    const modal = type === 'frame' && mode && find(options.frame);
    if (!isModal(this.#kernel, modal)) return undefined;
    const { beneath } = this.#view;
    if (beneath?.modal === idOf(modal)) return beneath;
    // It came open with its page, by a deep link.
    if (modal.open) return undefined;
    return { modal: idOf(modal), key: this.#kernel.history.current.key, url: location.href, title: document.title };
  }

  /** Where a modal's entry is shown as a page of its own, going back from it must change more than the modal. */
  #onReturn(isOverItsPage: boolean): void {
    const { beneath } = this.#view;
    const entry = this.#kernel.history.shown;
    if (!beneath) return;
    if (isOverItsPage) this.#places.set({ id: beneath.modal, url: withoutHash(location) });
    else entry.fragments = [...new Set([...entry.fragments, ...fragmentsFor(this.#kernel)])];
  }
}
