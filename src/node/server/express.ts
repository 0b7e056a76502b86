import { Exchange } from './exchange';
import { dropperOf } from './express-drop';
import { HeldReply, type Rewriter } from './held-reply';
import { requestHeadOf, type Middleware, type NodeResponse } from './node';
import { fragmentsSettings, type FragmentsOptions } from './options';

/** Express middleware that cuts pages down to the fragments that were asked for. */
export function expressFragments(options: FragmentsOptions = {}): Middleware {
  const settings = fragmentsSettings(options);
  return (request, response, next) => {
    const exchange = new Exchange(requestHeadOf(request), settings);
    if (exchange.refusal) {
      response.writeHead(exchange.refusal.status, exchange.refusal.headers);
      response.end(exchange.refusal.text);
    } else {
      new HeldReply(response, cutterFor(response, exchange, settings.maxSize)).intercept();
      next();
    }
  };
}

function cutterFor(response: NodeResponse, exchange: Exchange, maxSize: number): Rewriter {
  // Earlier middleware sees what is written only after the cut, which may have taken a tag with `spx-if` away.
  const earlier = dropperOf(response);
  return {
    onHead: (head) => exchange.vary(head),
    shouldHold: (head) => (!earlier || earlier.isDone) && exchange.shouldHold(head),
    keepsHolding: (_head, _chunks, size) => size <= maxSize,
    rewrite: (head, body) => (body.length <= maxSize ? exchange.rewriteSync(head, body) : undefined),
  };
}
