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
    .post('/checkout', skipIfPlaced, needsItems, placeOrder)
    .post('/checkout/draft', saveDraft)
    .get('/orders/:number', showOrder);
}

function needsItems(request, response, next) {
  if (countItems(request.session.cart)) next();
  else response.redirect(303, '/shop/cart');
}

function nextNumber({ orders }) {
  return (orders[0]?.number ?? 1000) + 1;
}

/** Names the order that the checkout would place now. Its button sends this back as `shown`. */
function describeOrder(session) {
  return `${nextNumber(session)}: ${describeBill(billFor(session.cart))}`;
}

function renderForm(response, session, values, errors, hasChanged = false) {
  const bill = billFor(session.cart);
  response.render('checkout', { title: 'Checkout', bill, shown: describeOrder(session), values, errors, hasChanged });
}

function showCheckout({ session }, response) {
  const { addresses, draft, email } = session;
  renderForm(response, session, { ...addresses[0], ...draft, email: draft?.email || email }, {});
}

/** public/draft.js posts the form here as it is filled in. */
function saveDraft({ body, session }, response) {
  // One that arrives after its order must not fill in the next.
  if (countItems(session.cart)) session.draft = readFields(body, Object.keys(checks));
  response.sendStatus(204);
}

/** A visitor whose reply was lost presses again. They get the receipt, and no second order. */
function skipIfPlaced({ body, session }, response, next) {
  const order = session.orders.find(({ shown }) => shown === body.shown);
  if (order) response.redirect(303, `/shop/orders/${order.number}`);
  else next();
}

function placeOrder({ app, body, session }, response) {
  const values = readFields(body, Object.keys(checks));
  const errors = validate(values, checks);
  session.draft = values;
  // Another tab or device may have changed the cart since the button was shown.
  if (body.shown !== describeOrder(session)) return renderForm(response.status(409), session, values, errors, true);
  if (Object.keys(errors).length) return renderForm(response.status(422), session, values, errors);

  const order = { number: nextNumber(session), shown: body.shown, address: values, bill: billFor(session.cart) };
  session.orders = [order, ...session.orders].slice(0, MAX_ORDERS);
  for (const { product, quantity } of order.bill.lines) app.locals.stock.take(product, quantity);
  session.cart.clear();
  session.draft = undefined;
  response.redirect(303, `/shop/orders/${order.number}`);
}

function showOrder({ params, session }, response, next) {
  const order = session.orders.find(({ number }) => String(number) === params.number);
  if (!order) return next();
  response.render('order', { title: `Order ${order.number}`, ...order });
}
