import type { FieldValue } from '../../morph/fields';
import { addAsNewest } from '../../shared/recent';
import { toUrl } from '../../shared/url';
import { fitting, readStored, writeStored } from './storage';

/** Browsers keep 50 to 100 entries. */
const MAX_ENTRIES = 100;

export type Point = [x: number, y: number];

/** What a form with errors can be made anew from. */
export interface Draft {
  /** The page on which the form was first shown. */
  url: string;
  /** What had been typed when it was sent. */
  fields: Record<string, FieldValue>;
}

/** The content that one visit brought. Hash entries, and those that scripts push, share it. */
export interface View {
  id: string;
  /** What has been added to the page since, in a form that the feature which adds it knows. */
  additions: unknown[];
  /** The reply to a POST, which belongs to its entry alone. */
  post?: { html: string; status: number; headers: [string, string][]; encoding?: string; private?: boolean };
  /** Set where it shows a form that the server has refused. */
  draft?: Draft;
  /** Set where it is the reply to a POST, which no GET of its address would give. */
  isReceipt?: boolean;
  /** The latest mark of a write or a reset when the content came from the server. */
  since?: number;
}

/** What we remember of one history entry, as it is stored. Features add to it with `kernel.remember`. */
export interface Entry {
  key: string;
  /** The key of the entry before it. */
  previous?: string;
  url: string;
  view: View;
  /** The fragments in which it differs from the entry before it. */
  fragments: string[];
  scroll?: Point;
  /** Scroll positions of the elements marked `spx-scroll-keep`. */
  scrollers?: Record<string, Point>;
  fields?: Record<string, FieldValue>;
  /** Set where a traversal was handed over by reloading, and its fields are still to be restored. */
  traversed?: boolean;
}

interface Stored {
  entries: Entry[];
  purged: boolean;
}

/** The entries of this tab by key, kept across reloads in `sessionStorage`. */
export class Entries {
  /** Whether the cache has been purged in this tab. From then on the browser's copies are suspect too. */
  purged = false;
  readonly #byKey = new Map<string | undefined, Entry>();

  get(key?: string): Entry | undefined {
    return this.#byKey.get(key);
  }

  get all(): Entry[] {
    return [...this.#byKey.values()];
  }

  /** Adds the entry, or marks it as recently used. */
  add(entry: Entry): Entry {
    addAsNewest(this.#byKey, entry.key, entry, MAX_ENTRIES);
    return entry;
  }

  /** The entries from `newer` back to, but without, `older`. Undefined where they are not in that order. */
  between(newer: Entry, older: Entry): Entry[] | undefined {
    const passed: Entry[] = [];
    for (let at: Entry | undefined = newer; at && passed.length < MAX_ENTRIES; at = this.get(at.previous)) {
      if (at.key === older.key) return passed;
      passed.push(at);
    }
  }

  /** Forgets what was typed and what was posted. */
  forgetInput(): void {
    for (const entry of this.all) {
      entry.fields = undefined;
      entry.view.post = undefined;
      entry.view.draft = undefined;
    }
    this.store();
  }

  load(): void {
    const { entries, purged } = readStored<Stored>('history') ?? {};
    this.purged ||= !!purged;
    for (const entry of Array.isArray(entries) ? entries : []) {
      const lists = [entry?.view?.additions, entry?.fragments, entry?.scroll ?? []];
      if (lists.every(Array.isArray) && /^https?:/.test(entry.url) && toUrl(entry.url)) this.add(entry);
    }
  }

  /** Returns whether storage took them. */
  store(): boolean {
    const withoutPost = (entry: Entry): Entry => ({ ...entry, view: { ...entry.view, post: undefined } });
    const withoutInput = (entry: Entry): Entry => ({
      ...entry,
      fields: undefined,
      view: { ...entry.view, post: undefined, draft: undefined },
    });
    const storable = this.all.map((entry) => (entry.view.post?.private ? withoutPost(entry) : entry));
    const entries = fitting(storable, withoutInput);
    return writeStored('history', { entries, purged: this.purged } satisfies Stored);
  }
}
