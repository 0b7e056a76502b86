import type { Kernel, Reply } from '../../session';
import { idOf, precedes } from '../../shared/dom';

/** What a frame shows, once that is no longer what the page around it brought. */
export interface Place {
  id: string;
  /** The address that gives this content. After a refused POST, the one that gave the form. */
  url?: string;
  /** The `spx-src` that the frame had. */
  src?: string;
  /** How many replies have answered its `spx-src` with another. */
  hops?: number;
  /** The address that the last of them named, until that is asked for. */
  onward?: URL;
  /** The content that the page last brought for it. */
  served?: string;
  /** The element as its page gave it, without that content. */
  given?: Element;
  /** Set once it is to show what its page brings again, or else its `spx-src`. */
  isSentBack?: boolean;
  /** The reply to a POST that it shows, which is outdated once the session has purged again. */
  post?: { reply: Reply; purges: number };
}

/** The frames that have moved on, and the ones that have asked for their `spx-src`. */
export class Places {
  /** A place belongs to one element. Another that comes with the same id starts anew. */
  readonly #byId = new Map<string, { place: Place; owner: Element | null }>();
  readonly #kernel: Kernel;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  of(frame: Element): Place | undefined {
    const { place, owner } = this.#byId.get(idOf(frame)) ?? {};
    return !owner || owner === frame ? place : undefined;
  }

  set(place: Place): void {
    this.#byId.set(place.id, { place, owner: document.getElementById(place.id) });
  }

  /** For a frame's own visit, which may have put another element in its place. */
  adopt(id: string): void {
    const entry = this.#byId.get(id);
    if (entry) this.set(entry.place);
  }

  forget(frame: Element): void {
    this.#byId.delete(idOf(frame));
  }

  /** For a frame that something else has written to, such as a patch: its address no longer gives what it shows. */
  forgetAddress(frame: Element): void {
    const place = this.of(frame);
    if (place) this.set({ id: place.id, src: place.src, served: place.served, given: place.given });
  }

  /** For a frame whose content is done with: a modal that has closed, or a form that has been saved. */
  sendBack(frame: Element): void {
    const place = this.of(frame);
    if (place) this.set({ ...place, url: place.src, post: undefined, isSentBack: true });
  }

  /** Each frame in the root, itself included, with its place. An outer frame comes before those in it. */
  within(root: Node): [Element, Place][] {
    const found: [Element, Place][] = [];
    for (const id of this.#byId.keys()) {
      const frame = document.getElementById(id);
      const place = frame && this.of(frame);
      if (!place) this.#byId.delete(id);
      else if (root.contains(frame)) found.push([frame, place]);
    }
    return found.sort(([a], [b]) => (precedes(a, b) ? -1 : 1));
  }

  /** Forgets the frames that a swap of this root gives other content. */
  reset(root: Element): void {
    const preserved = this.#kernel.directives.selector('morph', 'preserve');
    for (const [frame] of this.within(root)) if (!frame.closest(preserved)) this.forget(frame);
  }
}
