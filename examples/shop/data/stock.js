import { EventEmitter } from 'node:events';

const FIRST_STOCK = 20;

/** How many of each product are on the shelf. It emits a product's id when that changes. */
export class Stock extends EventEmitter {
  #left = new Map();

  constructor() {
    super();
    // There is one listener for each open product page.
    this.setMaxListeners(0);
  }

  of(product) {
    return this.#left.get(product) ?? FIRST_STOCK;
  }

  /** What the shelf lacks is made to order. */
  take(product, quantity) {
    this.#left.set(product, Math.max(0, this.of(product) - quantity));
    this.emit(product.id);
  }

  describe(product) {
    return this.of(product) ? `${this.of(product)} in stock` : 'Made to order';
  }
}
