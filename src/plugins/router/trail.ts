import type { Session } from '../../entries';

/** What a router keeps in `history.state`. */
export interface Entry {
  /** How many entries lie between the router's first and this one. */
  index: number;
  state: Record<string, unknown>;
  /** Those of the link that led here, so that Back and Forward choose the same routes. */
  classes?: string[];
}

/** A router's view of history. */
export class Trail {
  readonly #session: Session;
  /** Names this router's part of `history.state`. */
  readonly #key: string;
  /** The entry whose content is on screen, and its address. */
  shown: Entry;
  url = new URL(location.href);
  /** The index of the entry in the address bar. In hash mode it runs ahead of the one shown. */
  index: number;

  constructor(session: Session & { routers?: number }) {
    this.#session = session;
    // The order of the plugins is what tells routers apart, also after a reload.
    session.routers = (session.routers ?? 0) + 1;
    this.#key = `router${session.routers}`;
    this.shown = this.read() ?? { index: 0, state: {} };
    this.index = this.shown.index;
  }

  read(): Entry | undefined {
    return history.state?.[this.#key];
  }

  write(entry: Entry): void {
    const shared: object = history.state ?? {};
    this.index = entry.index;
    try {
      // Another script's string or array would not survive being spread.
      if (shared.constructor === Object) history.replaceState({ ...shared, [this.#key]: entry }, '');
    } catch (error) {
      this.#session.log.warn(`the route's state is not kept: ${error}`);
    }
  }

  show(entry: Entry): void {
    this.shown = entry;
    this.url = new URL(location.href);
    this.write(entry);
  }

  /** Takes back a change of hash, which cannot be cancelled. */
  undo(): void {
    const delta = this.shown.index - this.index;
    if (delta) history.go(delta);
    else this.#session.replace(this.url);
  }
}
