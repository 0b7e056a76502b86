/** An element and all those in it, as they were at one moment. The browser fills such a list at almost no cost. */
export type Listing = [root: Element, inside: ArrayLike<Element>];

/** The live page at one moment. */
export interface Snapshot {
  copy: Document;
  /** The elements of the body of which `copy` has the clones, in the same order. */
  body: Listing;
  base: string;
}

export function list(root: Element): Listing {
  return [root, root.querySelectorAll('*')];
}

export function snapshotPage(): Snapshot {
  const { body, baseURI } = document;
  return { copy: document.cloneNode(true) as Document, body: list(body), base: baseURI };
}
