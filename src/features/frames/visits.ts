import type { Loaded, Reply, Visit } from '../../session';
import { idOf } from '../../shared/dom';
import { isSafe } from '../../shared/forms';
import type { Page } from '../../shared/page';
import { toUrl, withoutHash } from '../../shared/url';
import type { Session } from '../contract';
import { isTypingIn, settleFocus, syncDialog } from './focus';
import { find, inheritDirectives, isStandIn, onwardSource, resolveAddresses } from './markup';
import type { Places } from './places';
import { isRedirectedAway, isUnaskedFor, judge, type Verdict } from './replies';

/** How many replies in a row may answer an `spx-src` with another. */
const MAX_ONWARD = 5;

/** A visit whose reply is about to go into its frame. */
interface Arrival {
  visit: Visit;
  reply: Reply;
  id: string;
  /** What had the focus when the visit began. */
  focused: Element | null;
  hadFocus: boolean;
}

/** Takes each visit of a frame from its reply to its end. */
export class FrameVisits {
  readonly #session: Session;
  readonly #places: Places;
  readonly #arrivals = new WeakMap<Page, Arrival>();
  /** The pages that are swapped in, rather than updated. */
  readonly #entering = new WeakSet<Page>();
  /** The last visit that each frame began. */
  readonly #latest = new WeakMap<Element, Visit>();

  constructor(session: Session, places: Places) {
    this.#session = session;
    this.#places = places;
    session.use('commit', (visit, next) => {
      if (!visit.inPlace) this.#entering.add(visit.page);
      return next();
    });
    session.on('render', (page, frame, next) => this.#onRender(page, frame, next));
    session.on('after-swap', (page) => this.#afterSwap(page));
    session.on('end', (page) => this.#onEnd(page));
  }

  async load(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded> {
    const frame = visit.type === 'frame' && find(visit.page.fragments[0] ?? '');
    if (!frame) return next();
    const focused = document.activeElement;
    const hadFocus = frame.contains(focused);
    this.#latest.set(frame, visit);
    frame.removeAttribute(this.#session.directives.name('failed'));

    const loaded = await next().catch(async (error: unknown) => {
      if (error instanceof TypeError && (await isRedirectedAway(visit, frame))) return 'handed-over' as const;
      throw error;
    });
    if (typeof loaded !== 'object' || !('status' in loaded) || visit.signal.aborted) return loaded;
    if (this.#isOvertaken(visit, frame, loaded)) return 'stayed';
    const verdict = judge(this.#session, visit, frame, loaded);
    if (verdict.next && this.#leadsOn(visit, frame, verdict.next, loaded)) return 'stayed';
    if (verdict.action === 'show') this.#expect({ visit, reply: loaded, id: idOf(frame), focused, hadFocus }, verdict);
    return this.#act(verdict, visit, frame, loaded);
  }

  /** Whether the frame has gone or moved on meanwhile. The refusal of a POST is shown all the same. */
  #isOvertaken(visit: Visit, frame: Element, reply: Reply): boolean {
    const latest = this.#latest.get(frame);
    const isFollowed = latest !== visit && (!latest || (!!latest.event && isSafe(latest.method)));
    const isGone = !document.getElementById(idOf(frame));
    return (isFollowed || isGone) && (isSafe(visit.method) || (reply.status < 400 && !reply.file));
  }

  /** Whether the reply to an `spx-src` only names another, which is then noted to be loaded next. */
  #leadsOn(visit: Visit, frame: Element, next: Element, { url }: Reply): boolean {
    const place = this.#places.of(frame);
    const written = this.#session.directives.get(next, 'src');
    const source = written && toUrl(written, url);
    if (place?.hops === undefined || !source || visit.quiet || !isUnaskedFor(visit, frame)) return false;
    // A frame that comes with its content may still name its own address.
    const isOwn = [url, visit.url].some(({ pathname }) => pathname === source.pathname);
    if (source.href === url.href || (isOwn && !isStandIn(next, place.served))) return false;
    if (place.hops >= MAX_ONWARD) throw new Error(`#${idOf(frame)} was sent on more than ${MAX_ONWARD} times`);
    place.onward = source;
    return true;
  }

  #expect(arrival: Arrival, { hasScripts }: Verdict): void {
    const { visit, reply, id } = arrival;
    this.#arrivals.set(visit.page, arrival);
    // A script binds to the elements that it finds, so it must find new ones.
    if (hasScripts && !visit.quiet && !isTypingIn(visit, id)) visit.options.keep = false;
    if (isPostReply(visit, reply)) visit.history = false;
    else if (visit.history && withoutHash(reply.url) === withoutHash(location)) visit.history = 'replace';
  }

  #act({ action }: Verdict, visit: Visit, frame: Element, reply: Reply): Loaded {
    if (action === 'show' || action === 'pass') return reply;
    if (action === 'drop') return 'stayed';
    visit.page.status = reply.status;
    if (action === 'fail') throw new Error(`the reply (${reply.status}) has no #${idOf(frame)}`);

    // Back must not offer the form again that has just been sent.
    if (!isSafe(visit.method) && reply.status < 400) this.#places.forget(frame);
    // Back to a page that leaves by itself would be a trap.
    const isUnasked = isUnaskedFor(visit, frame);
    const isHere = withoutHash(reply.url) === withoutHash(location) && !isPostReply(visit, reply);
    const history = isUnasked || isHere ? 'replace' : 'push';
    if (action === 'ask-again') {
      void this.#session.visit(reply.url, { history });
      return 'stayed';
    }
    this.#session.breakOut(visit);
    visit.history = history;
    return reply;
  }

  #onRender(page: Page, frame: Element, next: Element): void {
    const arrival = this.#arrivals.get(page);
    if (!arrival || idOf(frame) !== arrival.id) {
      if (this.#entering.has(page)) this.#reset(frame);
      return;
    }
    const session = this.#session;
    const { visit, reply, id } = arrival;
    const before = this.#places.of(frame);
    const isPost = isPostReply(visit, reply);
    const formUrl = reply.status >= 400 ? before?.url : undefined;
    const served = before?.served ?? frame.innerHTML;
    const onward = isUnaskedFor(visit, frame) ? undefined : onwardSource(session, next, reply.url, served);
    inheritDirectives(session, frame, next);
    resolveAddresses(session, next, reply.url);
    if (!visit.options.keep) this.#reset(frame);
    if (onward) {
      next.setAttribute(session.directives.name('src'), onward);
      this.#places.forget(frame);
      return;
    }
    this.#places.set({
      id,
      url: isPost ? formUrl : withoutHash(reply.url),
      src: session.directives.get(frame, 'src'),
      served,
      post: isPost ? { reply, purges: session.purges } : undefined,
    });
  }

  /** A frame that is reused for other content has no use for a reply that is still on its way. */
  #reset(root: Element): void {
    this.#places.reset(root);
    for (const inner of this.#session.directives.all(root, 'frame')) this.#latest.delete(inner);
  }

  #afterSwap(page: Page): void {
    const arrival = this.#arrivals.get(page);
    this.#entering.delete(page);
    if (!arrival) return;
    this.#places.adopt(arrival.id);
    if (arrival.visit.history && page.title) {
      document.title = page.title;
      this.#session.page.title = page.title;
    }
    const frame = document.getElementById(arrival.id);
    if (frame instanceof HTMLDialogElement) syncDialog(frame, arrival.visit);
  }

  #onEnd(page: Page): void {
    const arrival = this.#arrivals.get(page);
    const frame = page.type === 'frame' && find(page.fragments[0] ?? '');
    if (!frame) return;
    if (page.outcome === 'failed') frame.setAttribute(this.#session.directives.name('failed'), '');
    if (page.outcome === 'rendered' && arrival && !arrival.visit.quiet) settleFocus(frame, arrival);
  }
}

/** Whether no GET would give this reply again. */
function isPostReply({ method }: Visit, { redirected }: Reply): boolean {
  return !isSafe(method) && !redirected;
}
