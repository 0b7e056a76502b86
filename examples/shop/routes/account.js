import { Router } from 'express5';
import { checkEmail, readFields, validate } from '../data/input.js';
import { needsSignIn, noStore } from '../sessions.js';

// There are no accounts: any address signs in with this password, which the form shows.
const PASSWORD = 'stoneware';

const checks = {
  email: checkEmail,
  password: (password) => password !== PASSWORD && (password ? 'That is not the password.' : 'Enter the password.'),
};

export function accountRoutes() {
  return Router()
    .use(['/sign-in', '/account'], noStore)
    .get('/sign-in', showSignIn)
    .post('/sign-in', signIn)
    .get('/account', needsSignIn, (request, response) => renderAccount(response))
    .post('/sign-out', signOut);
}

function renderForm(response, email, errors) {
  response.render('sign-in', { title: 'Sign in', password: PASSWORD, values: { email }, errors });
}

function showSignIn({ session }, response) {
  if (session.email) return response.redirect(303, '/shop/account');
  // Has spx forget what the last visitor typed, so that Back does not show it.
  if (session.hasSignedOut) response.set('X-SPX-Reset', '1');
  response.locals.hasSignedOut = session.hasSignedOut;
  session.hasSignedOut = false;
  renderForm(response, '', {});
}

function signIn(request, response) {
  const values = readFields(request.body, Object.keys(checks));
  const errors = validate(values, checks);
  if (Object.keys(errors).length) return renderForm(response.status(422), values.email, errors);

  const { cart, draft, orders } = request.session;
  request.renewSession({ cart, draft, orders, email: values.email });
  response.redirect(303, '/shop/account');
}

/** `editing` is the id of the address whose form is shown, or `'new'`. */
export function renderAccount(response, { editing, values, errors = {} } = {}) {
  const { session } = response.locals;
  const { focus } = session;
  // The change that led here names what is to have the focus, for this one reply.
  session.focus = undefined;
  response.render('account', { title: 'Your account', editing, values, errors, focus });
}

function signOut(request, response) {
  request.renewSession({ hasSignedOut: true });
  response.redirect(303, '/shop/sign-in');
}
