import { Router } from 'express5';
import { findProduct } from '../data/products.js';

/** Pushes the stock of a product to each browser that shows it. */
export function stockRoutes(stock, { expressStream, message }) {
  const follow = expressStream((stream, { params, query }) => {
    const product = findProduct(params.id);
    // The number is all there is to know, so it serves as the id of the message too.
    const send = () => stream.send(message.update(`stock-${product.id}`, stock.describe(product)), stock.of(product));
    stock.on(product.id, send);
    stream.signal.addEventListener('abort', () => stock.off(product.id, send));
    if ((stream.lastEventId ?? query.shown) !== String(stock.of(product))) send();
  });
  const needsProduct = ({ params }, response, next) => next(findProduct(params.id) ? undefined : 'route');
  return Router().get('/stock/:id', needsProduct, follow);
}
