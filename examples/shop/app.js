// An ordinary Express app. Every reply is a whole page, and public/main.js makes the visits instant.
import { join } from 'node:path';
import ejs from 'ejs';
import layouts from 'express-ejs-layouts';
import express from 'express5';
import { countItems } from './data/cart.js';
import { formatPrice } from './data/products.js';
import { Stock } from './data/stock.js';
import { accountRoutes } from './routes/account.js';
import { addressRoutes, MAX_ADDRESSES } from './routes/addresses.js';
import { cartRoutes } from './routes/cart.js';
import { checkoutRoutes } from './routes/checkout.js';
import { mediaRoutes } from './routes/media.js';
import { MAX_PICTURE_KB, pictureRoutes, readUpload } from './routes/picture.js';
import { failed, notFound } from './routes/problems.js';
import { productRoutes } from './routes/products.js';
import { questionRoutes } from './routes/questions.js';
import { stockRoutes } from './routes/stock.js';
import { checkToken, sessions } from './sessions.js';

/** Returns a `(request, response)` handler for every path under /shop. `spxServer` is `spx-runtime/server`. */
export function createShop(spxServer) {
  const app = express();
  const stock = new Stock();
  app.disable('x-powered-by');
  app.engine('ejs', ejs.renderFile);
  app.set('view engine', 'ejs');
  app.set('views', join(import.meta.dirname, 'views'));
  Object.assign(app.locals, { countItems, formatPrice, stock, MAX_ADDRESSES, MAX_PICTURE_KB });

  app.use(securityHeaders, layouts);
  app.use('/shop/assets', express.static(join(import.meta.dirname, 'public')));
  app.use('/shop/media', mediaRoutes());
  app.use('/shop', stockRoutes(stock, spxServer));
  app.use(sessions());
  app.post('/shop/picture', readUpload());
  app.use(express.urlencoded({ limit: '10kb' }), checkToken);
  app.use('/shop', productRoutes(), cartRoutes(), checkoutRoutes(), accountRoutes());
  app.use('/shop', addressRoutes(), pictureRoutes(), questionRoutes());
  app.use(notFound, failed);
  return app;
}

function securityHeaders(request, response, next) {
  response.set('Content-Security-Policy', "default-src 'self'; form-action 'self'; frame-ancestors 'self'");
  response.set('X-Content-Type-Options', 'nosniff');
  next();
}
