import { fragmentsFor, startVisit, type Kernel, type Loaded, type Reply, type Visit } from '../../session';
import { idOf } from '../../shared/dom';
import { isReply, type Page } from '../../shared/page';
import { toUrl, withoutHash } from '../../shared/url';
import { sessionOf } from '../contract';
import { isTypingIn, settleFocus, settleScroll } from './focus';
import {
  find,
  inheritDirectives,
  inheritLooks,
  isEmpty,
  isModal,
  isStandIn,
  onwardSource,
  resolveAddresses,
} from './markup';
import type { ModalAddresses } from './modal-addresses';
import type { Places } from './places';
import {
  asPage,
  isPostReply,
  isUnaskedFor,
  judge,
  leadsToOtherOrigin,
  markCutReplies,
  mayBeCut,
  nameFrame,
  type Verdict,
} from './replies';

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
  readonly #kernel: Kernel;
  readonly #places: Places;
  readonly #addresses: ModalAddresses;
  readonly #arrivals = new WeakMap<Page, Arrival>();
  /** The last visit that each frame began. */
  readonly #latest = new WeakMap<Element, Visit>();

  constructor(kernel: Kernel, places: Places, addresses: ModalAddresses) {
    this.#kernel = kernel;
    this.#places = places;
    this.#addresses = addresses;
    markCutReplies(kernel);
    kernel.tap('beforeSwap', ({ pairs = [] }) => pairs.forEach(([root]) => this.#reset(root)));
    kernel.hooks.on('render', (page, frame, next) => this.#onRender(page, frame, next), kernel.signal);
    kernel.tap('afterMorph', (visit) => this.#afterMorph(visit));
    kernel.tap('end', (visit) => this.#onEnd(visit));
  }

  async load(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded> {
    const frame = visit.type === 'frame' && find(visit.options.frame);
    if (!frame) return next();
    const focused = document.activeElement;
    const hadFocus = frame.contains(focused);
    this.#latest.set(frame, visit);
    frame.removeAttribute(this.#kernel.directives.name('failed'));
    nameFrame(visit.page, frame);

    const reply = await next().catch(async (error: unknown) => {
      if (error instanceof TypeError && (await leadsToOtherOrigin(visit, frame))) return 'handed-over' as const;
      throw error;
    });
    if (!isReply(reply) || visit.signal.aborted) return reply;
    if (this.#isOvertaken(visit, frame, reply)) return 'stayed';
    const verdict = judge(this.#kernel, visit, frame, reply);
    if (!verdict.next) return this.#act(verdict, visit, frame, reply);
    if (this.#leadsOn(visit, frame, verdict.next, reply)) return 'stayed';

    if (isModal(this.#kernel, frame) && isEmpty(verdict.next)) {
      const isBeneath = this.#addresses.returnsTo(frame, reply.url);
      // Under the address of another page, an empty modal would leave the wrong one in view.
      if (visit.history && !isBeneath && !isPostReply(visit, reply)) {
        return this.#act(asPage(visit, reply), visit, frame, reply);
      }
      visit.history = false;
      if (isBeneath && visit.isUnsafe && this.#updatesPage(visit, frame, verdict.next, reply)) return reply;
    }
    this.#expect({ visit, reply, id: idOf(frame), focused, hadFocus }, frame, verdict.next);
    return reply;
  }

  /** Whether the frame has gone or moved on meanwhile. The refusal of a POST is shown all the same. */
  #isOvertaken(visit: Visit, frame: Element, reply: Reply): boolean {
    const latest = this.#latest.get(frame);
    const isFollowed = latest !== visit && (!latest || (!!latest.event && !latest.isUnsafe));
    const isGone = !document.getElementById(idOf(frame));
    return (isFollowed || isGone) && (!visit.isUnsafe || (reply.status < 400 && !reply.file));
  }

  /** Whether the reply to an `spx-src` only names another, which is then noted to be loaded next. */
  #leadsOn(visit: Visit, frame: Element, next: Element, { url }: Reply): boolean {
    const place = this.#places.of(frame);
    const written = this.#kernel.directives.get(next, 'src');
    const source = written && toUrl(written, url);
    if (place?.hops === undefined || !source || visit.quiet || !isUnaskedFor(visit, frame)) return false;
    // A frame that comes with its content may still name its own address.
    const isOwn = [url, visit.url].some(({ pathname }) => pathname === source.pathname);
    if (source.href === url.href || (isOwn && !isStandIn(next, place.served))) return false;
    if (place.hops >= MAX_ONWARD) throw new Error(`#${idOf(frame)} was sent on more than ${MAX_ONWARD} times`);
    place.onward = source;
    return true;
  }

  /** A modal's form that leads back to the page beneath has that page updated too, if the reply has all of it. */
  #updatesPage(visit: Visit, modal: Element, next: Element, reply: Reply): boolean {
    const usual = fragmentsFor(this.#kernel);
    const hasAll = usual.every((selector) => next.ownerDocument.querySelector(selector));
    if (!hasAll || mayBeCut(reply)) return false;
    this.#places.forget(modal);
    visit.page.fragments = modal.closest(usual.join()) ? usual : [...visit.page.fragments, ...usual];
    return true;
  }

  #expect(arrival: Arrival, frame: Element, next: Element): void {
    const { visit, reply } = arrival;
    const hasScripts = !!next.querySelector('script:not([type*=json i])');
    this.#arrivals.set(visit.page, arrival);
    // A script binds to the elements that it finds, so it must find new ones.
    if (hasScripts && !visit.quiet && !isTypingIn(visit, frame)) visit.options.keep = false;
    if (isPostReply(visit, reply)) visit.history = false;
    else if (visit.history && withoutHash(reply.url) === withoutHash(location)) visit.history = 'replace';
  }

  #act({ action }: Verdict, visit: Visit, frame: Element, reply: Reply): Loaded {
    if (action === 'pass') return reply;
    if (action === 'drop') return 'stayed';
    visit.page.status = reply.status;
    if (action === 'fail') {
      visit.page.location = reply.url;
      throw new Error(`the reply (${reply.status}) has no #${idOf(frame)}`);
    }

    // Back must not offer the form again that has just been sent.
    if (visit.isUnsafe && reply.status < 400) this.#places.forget(frame);
    // Back to a page that leaves by itself would be a trap.
    const isUnasked = isUnaskedFor(visit, frame);
    const isHere = withoutHash(reply.url) === withoutHash(location) && !isPostReply(visit, reply);
    const history = isUnasked || isHere ? 'replace' : 'push';
    if (action === 'ask-again') {
      void startVisit(this.#kernel, reply.url, { history });
      return 'stayed';
    }
    visit.becomeNavigation();
    visit.history = history;
    return reply;
  }

  #onRender(page: Page, frame: Element, next: Element): void {
    const arrival = this.#arrivals.get(page);
    if (idOf(frame) !== arrival?.id) return;
    const kernel = this.#kernel;
    const { visit, reply, id } = arrival;
    const before = this.#places.of(frame);
    const isPost = isPostReply(visit, reply);
    const formUrl = reply.status >= 400 ? before?.url : undefined;
    const served = before?.served ?? frame.innerHTML;
    const given = before?.given ?? ((kernel.live.base.document.getElementById(id) ?? frame).cloneNode() as Element);
    const onward = isUnaskedFor(visit, frame) ? undefined : onwardSource(kernel, next, reply.url, served);
    inheritDirectives(kernel, frame, next);
    inheritLooks(given, next);
    resolveAddresses(kernel, next, reply.url);
    if (!visit.options.keep) this.#reset(frame);
    if (onward) {
      next.setAttribute(kernel.directives.name('src'), onward);
      this.#places.forget(frame);
      return;
    }
    this.#places.set({
      id,
      url: isPost ? formUrl : withoutHash(reply.url),
      src: kernel.directives.get(frame, 'src'),
      served,
      given,
      post: isPost ? { reply, purges: sessionOf(kernel).purges } : undefined,
    });
  }

  /** A frame that is reused for other content has no use for a reply that is still on its way. */
  #reset(root: Element): void {
    this.#places.reset(root);
    for (const inner of this.#kernel.directives.all(root, 'frame')) this.#latest.delete(inner);
  }

  #afterMorph({ page, history }: Visit): void {
    const arrival = this.#arrivals.get(page);
    if (!arrival) return;
    this.#places.adopt(arrival.id);
    if (history && page.title) {
      document.title = page.title;
      this.#kernel.shown.page.title = page.title;
    }
  }

  #onEnd(visit: Visit): void {
    const { page, type, options, quiet, event } = visit;
    const arrival = this.#arrivals.get(page);
    const frame = type === 'frame' && find(options.frame);
    if (!frame) return;
    if (page.outcome === 'failed') frame.setAttribute(this.#kernel.directives.name('failed'), '');
    if (page.outcome !== 'rendered' || !arrival || quiet) return;
    if (event) settleScroll(this.#kernel, frame, visit);
    settleFocus(frame, arrival);
  }
}
