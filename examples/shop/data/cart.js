// A cart is a Map from a product to its quantity. A line that was removed keeps its place for a while, with 0.

export const MAX_QUANTITY = 9;
const SHIPPING = 800;
const FREE_SHIPPING_FROM = 15000;

export function setQuantity(cart, product, quantity) {
  cart.set(product, Math.max(0, Math.min(quantity, MAX_QUANTITY)));
}

export function countItems(cart) {
  return [...cart.values()].reduce((sum, quantity) => sum + quantity, 0);
}

export function linesOf(cart) {
  return [...cart].map(([product, quantity]) => ({ product, quantity, price: product.price * quantity }));
}

/** Text that differs for any two bills that a customer could tell apart. */
export function describeBill({ lines, total }) {
  return [...lines.map(({ product, quantity }) => `${quantity} ${product.id}`).sort(), total].join();
}

export function billFor(cart) {
  const lines = linesOf(cart).filter(({ quantity }) => quantity > 0);
  const subtotal = lines.reduce((sum, line) => sum + line.price, 0);
  const shipping = subtotal < FREE_SHIPPING_FROM ? SHIPPING : 0;
  return { lines, subtotal, shipping, total: subtotal + shipping, freeShippingFrom: FREE_SHIPPING_FROM };
}
