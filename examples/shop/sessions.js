// Each visitor's cart, orders and sign-in, kept in memory under a random id that a cookie holds.
import { randomUUID } from 'node:crypto';
import { showProblem } from './routes/problems.js';

const MAX_SESSIONS = 1000;

/** Middleware that sets `request.session`, and `request.renewSession(kept)` to start another. */
export function sessions() {
  const store = new Map();

  return (request, response, next) => {
    let id = /(?:^|;\s*)shop_session=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1];

    const use = (session) => {
      // A Map keeps its order, so the first key is that of the visitor who has been away longest.
      store.delete(id);
      store.set(id, session);
      if (store.size > MAX_SESSIONS) store.delete(store.keys().next().value);
      request.session = response.locals.session = session;
    };

    request.renewSession = (kept) => {
      store.delete(id);
      id = randomUUID();
      response.cookie('shop_session', id, { path: '/shop', httpOnly: true, sameSite: 'lax' });
      const account = { email: '', addresses: [], lastAddressId: 0, picture: undefined };
      use({ token: randomUUID(), cart: new Map(), removed: new Map(), orders: [], ...account, ...kept });
    };

    if (store.has(id)) use(store.get(id));
    else request.renewSession();
    response.set('Cache-Control', 'private, no-cache');
    next();
  };
}

/** For a page with personal details or a bill, which no cache may keep. */
export function noStore(request, response, next) {
  response.set('Cache-Control', 'no-store');
  next();
}

export function needsSignIn({ session }, response, next) {
  if (session.email) next();
  else response.redirect(303, '/shop/sign-in');
}

/** Refuses a POST that did not come from one of the visitor's own pages. */
export function checkToken(request, response, next) {
  if (request.method !== 'POST' || request.body?._csrf === request.session.token) return next();
  showProblem(response, 403, 'That form has expired', 'Nothing was changed. Open the page again and retry.');
}
