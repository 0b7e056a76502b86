import { keyOf } from '../shared/url';

const STORAGE_KEY = 'spx:full-loads';
const LIMIT = 200;

/** The pages that have turned out to need a full load, for as long as the tab is open. */
export class Refusals {
  #keys = read();

  has(url: URL): boolean {
    return this.#keys.includes(keyOf(url));
  }

  add(url: URL): void {
    this.#keys = [...new Set([...read(), ...this.#keys, keyOf(url)])].slice(-LIMIT);
    try {
      sessionStorage.setItem(STORAGE_KEY, this.#keys.join('\n'));
    } catch {
      // Without storage, a page is found out once in each document.
    }
  }
}

function read(): string[] {
  try {
    return sessionStorage.getItem(STORAGE_KEY)?.split('\n') ?? [];
  } catch {
    return [];
  }
}
