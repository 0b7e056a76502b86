import { unshadowed } from '../boot/unshadowed';

/** Has a property of the document give `read()`, wherever that is defined. It ends with the page, like any patch. */
export function shadow(name: keyof Document, read: () => unknown): void {
  Object.defineProperty(document, name, { get: () => read() ?? unshadowed(name), configurable: true });
}
