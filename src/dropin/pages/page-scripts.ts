import type { Script } from './catalog';
import type { Source } from './code/source';
import type { Realm } from './realm';

/** The scripts of one page, as far as they are known. */
export class PageScripts {
  protected readonly realm: Realm;
  /** Its own, and those that they have added. */
  protected readonly known: Script[] = [];
  /** The modules that they have imported. */
  protected readonly imported = new Set<Source>();
  readonly #reading = new Set<Promise<unknown>>();

  constructor(realm: Realm) {
    this.realm = realm;
  }

  get keys(): string[] {
    return this.known.map(({ key }) => key);
  }

  get sources(): Source[] {
    return [...this.known.flatMap(({ source }) => source ?? []), ...this.imported];
  }

  /** Resolves once each script that has run has been read, so that all its names are known. */
  whenRead(): Promise<unknown> {
    return Promise.all(this.#reading);
  }

  /** Takes note of a script that the browser has run without us. */
  adopt(script: Script): Promise<void> | undefined {
    if (this.known.some(({ key }) => key === script.key)) return undefined;
    this.known.push(script);
    return this.track(this.realm.noteNative(script));
  }

  protected track(reading: Promise<void>): Promise<void> {
    const tracked = reading.finally(() => this.#reading.delete(tracked));
    this.#reading.add(tracked);
    return tracked;
  }
}
