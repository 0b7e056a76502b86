import { Hooks, isFromPlugin, type Subscription } from '../shared/hooks';

/** The events whose listeners get the page last, after what the event is about. */
const PAGE_LAST = ['spx:visit', 'spx:prefetch', 'spx:render', 'spx:resource', 'spx:cache'];

/** Gives the listeners of `spx.on` their arguments in SPX's order. Those of plugins keep the usual one. */
export class SpxHooks extends Hooks {
  protected override call(subscription: Subscription, args: unknown[], event: CustomEvent): unknown {
    if (isFromPlugin(subscription) || !PAGE_LAST.includes(event.type)) return super.call(subscription, args, event);
    const [page, subject, ...others] = args;
    // A visit that code starts has no DOM event behind it, so its own stands in.
    const first = event.type === 'spx:visit' ? (subject ?? event) : subject;
    return super.call(subscription, [first, ...others, page], event);
  }
}
