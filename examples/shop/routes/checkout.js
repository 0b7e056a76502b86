import { Router } from 'express5';
import { billFor, countItems, describeBill } from '../data/cart.js';
import { addressChecks, checkEmail, readFields, validate } from '../data/input.js';
import { noStore } from '../sessions.js';

const MAX_ORDERS = 20;

const checks = { email: checkEmail, ...addressChecks };

export function checkoutRoutes() {
  return Router()
    .use(['/checkout', '/orders'], noStore)
    .get('/checkout', needsItems, showCheckout)
    .post('/checkout', needsItems, placeOrder)
    .get('/orders/:number', showOrder);
}

function needsItems(request, response, next) {
  if (countItems(request.session.cart)) next();
  else response.redirect(303, '/shop/cart');
}

function renderForm(response, { cart }, values, errors, hasChanged = false) {
  const bill = billFor(cart);
  response.render('checkout', { title: 'Checkout', bill, shown: describeBill(bill), values, errors, hasChanged });
}

function showCheckout({ session }, response) {
  renderForm(response, session, { ...session.addresses[0], email: session.email }, {});
}

function placeOrder({ app, body, session }, response) {
  const values = readFields(body, Object.keys(checks));
  const errors = validate(values, checks);
  const bill = billFor(session.cart);
  // The button says which bill it showed. Another tab or device may have changed the cart since.
  if (body.shown !== describeBill(bill)) return renderForm(response.status(409), session, values, errors, true);
  if (Object.keys(errors).length) return renderForm(response.status(422), session, values, errors);

  const number = (session.orders[0]?.number ?? 1000) + 1;
  session.orders = [{ number, address: values, bill }, ...session.orders].slice(0, MAX_ORDERS);
  for (const { product, quantity } of bill.lines) app.locals.stock.take(product, quantity);
  session.cart.clear();
  response.redirect(303, `/shop/orders/${number}`);
}

function showOrder({ params, session }, response, next) {
  const order = session.orders.find(({ number }) => String(number) === params.number);
  if (!order) return next();
  response.render('order', { title: `Order ${order.number}`, ...order });
}
