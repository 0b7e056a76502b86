/** What the browser itself gives for a property of the document. */
export function unshadowed<Name extends keyof Document>(name: Name): Document[Name] {
  return Reflect.get(Document.prototype, name, document);
}

/** Has a property of the document give `read()`, wherever that is defined. */
export function shadow(name: keyof Document, read: () => unknown): void {
  Object.defineProperty(document, name, { get: () => read() ?? unshadowed(name), configurable: true });
}
