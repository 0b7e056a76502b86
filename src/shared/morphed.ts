/** What a morph did, for whoever keeps state in the DOM. */
export interface Morphed {
  /** The elements whose content was morphed. */
  roots: Element[];
  /** Other elements that lost a child or got an attribute. */
  edited?: Element[];
  /** For the swap of a frame, the address that its new content has. */
  address?: string;
  /**
   * `swap`: another page, so every attribute under the roots is now the server's.
   * `refresh`: the same page, so only attributes that the server changed were written.
   */
  kind: 'swap' | 'refresh';
  /** False for a copy that was shown before, whose attributes are no news from the server. */
  fresh: boolean;
}
