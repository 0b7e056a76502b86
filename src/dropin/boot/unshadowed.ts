/** What the browser itself gives for a property of the document. */
export function unshadowed<Name extends keyof Document>(name: Name): Document[Name] {
  return Reflect.get(Document.prototype, name, document);
}
