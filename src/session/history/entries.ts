import type { FieldValue } from '../../morph/fields';
import { addAsNewest } from '../../shared/recent';
import type { Point } from '../../shared/scroll';
import { fitting, readStored, writeStored } from '../../shared/storage';
import { toUrl } from '../../shared/url';

/** Browsers keep 50 to 100 entries. */
const MAX_ENTRIES = 100;

/** The content that one visit brought. Hash entries, and those that scripts push, share it. Features add to it. */
export interface View {
  id: string;
  /** The reply to a POST, which belongs to its entry alone. */
  post?: { html: string; status: number; headers: [string, string][]; encoding?: string; private?: boolean };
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
  /** The keys of a view that hold what the visitor has entered. */
  readonly inputKeys = ['post'];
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
      Object.assign(entry.view, this.#noInput());
    }
    this.store();
  }

  load(): void {
    const { entries, purged } = readStored<Stored>('history') ?? {};
    this.purged ||= !!purged;
    for (const entry of Array.isArray(entries) ? entries : []) {
      const lists = [entry?.fragments, entry?.scroll ?? []];
      if (entry?.view?.id && lists.every(Array.isArray) && /^https?:/.test(entry.url) && toUrl(entry.url))
        this.add(entry);
    }
  }

  /** Returns whether storage took them. */
  store(): boolean {
    const withoutPost = (entry: Entry): Entry => ({ ...entry, view: { ...entry.view, post: undefined } });
    const withoutInput = (entry: Entry): Entry => ({
      ...entry,
      fields: undefined,
      view: { ...entry.view, ...this.#noInput() },
    });
    const storable = this.all.map((entry) => (entry.view.post?.private ? withoutPost(entry) : entry));
    const entries = fitting(storable, withoutInput);
    return writeStored('history', { entries, purged: this.purged } satisfies Stored);
  }

  #noInput(): object {
    return Object.fromEntries(this.inputKeys.map((key) => [key, undefined]));
  }
}
