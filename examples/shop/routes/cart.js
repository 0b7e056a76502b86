import { Router } from 'express5';
import { billFor, linesOf, MAX_QUANTITY, setQuantity } from '../data/cart.js';
import { findProduct } from '../data/products.js';
import { noStore } from '../sessions.js';
import { showProblem } from './problems.js';

export function cartRoutes() {
  return Router().get('/cart', noStore, showCart).post('/cart/add', add).post('/cart/change', change);
}

function showCart({ session }, response) {
  const { cart, removed, lastEdited } = session;
  // While the visitor edits the cart, a removed line stays with its undo, so that no other slides under the pointer.
  if (!lastEdited) {
    for (const [product, quantity] of cart) if (!quantity) cart.delete(product);
    removed.clear();
  }
  session.lastEdited = undefined;
  response.render('cart', {
    title: 'Your cart',
    lines: linesOf(cart),
    bill: billFor(cart),
    maxQuantity: MAX_QUANTITY,
    lastEdited,
  });
}

function add({ body, session: { cart } }, response, next) {
  const product = findProduct(body.product);
  if (!product) return next();
  setQuantity(cart, product, (cart.get(product) ?? 0) + 1);
  response.redirect(303, `/shop/products/${product.id}`);
}

/** Takes a new `quantity`, or a `step` from the present one, which stays right however old the page is. */
function change({ body, session }, response, next) {
  const product = findProduct(body.product);
  if (!product) return next();
  const isStep = body.step === '1' || body.step === '-1';
  if (!isStep && !/^\d+$/.test(body.quantity))
    return showProblem(response, 400, 'That is no quantity', 'Use a whole number.');

  const before = session.cart.get(product) ?? 0;
  const after = isStep ? before + Number(body.step) : Number(body.quantity);
  if (before > 0 && after === 0) session.removed.set(product, before);
  setQuantity(session.cart, product, after);
  session.lastEdited = product;
  response.redirect(303, '/shop/cart');
}
