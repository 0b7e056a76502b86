import {
  HandOver,
  runVisit,
  type Kernel,
  type Plan,
  type Reply,
  type Visit,
  type VisitOptions,
} from '../../../session';
import { backOff } from '../../../shared/backoff';
import { isLikelyToAct } from '../../../shared/hazards';
import type { Page } from '../../../shared/page';
import { isErrorToIgnore } from '../../../shared/status';
import { atMost } from '../../../shared/timing';
import { provenanceOf, serviceOf, type Refresh } from '../../contract';
import { EditedForms } from './edited-forms';

const FIRST_RETRY_MS = 1000;

interface Job {
  request: Refresh;
  page: Page;
  /** Whether its request is still to be sent, so that its reply will be new enough for a later caller too. */
  isWaiting: boolean;
  /** Whether it has failed, and is now only trying again. */
  hasFailed?: boolean;
  done: Promise<boolean>;
}

/** Asks again, with a GET, for the page or a frame that is shown. */
export class Refresher {
  readonly #edits: EditedForms;
  readonly #kernel: Kernel;
  /** The latest job for each part of the page. */
  readonly #jobs = new Map<string, Job>();
  /** What was asked for, by the options of its visit. */
  readonly #own = new WeakMap<VisitOptions, Refresh>();
  readonly #onVisitEnd: (() => void)[] = [];

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#edits = new EditedForms(kernel);
    kernel.use('plan', ({ visit, reply }, next) => (this.isUpdating(visit) ? this.#plan(visit, reply, next) : next()));
    kernel.hooks.on('patch', () => this.#abortOlder(), kernel.signal);
    kernel.tap('afterMorph', (visit, { incoming }) => this.#afterMorph(visit, incoming?.reply));
    kernel.tap('end', () => this.#wake());
  }

  get isLoading(): boolean {
    return this.#kernel.traffic.visits.some(({ options }) => this.#own.has(options));
  }

  editedForms(): HTMLFormElement[] {
    return this.#edits.forms();
  }

  resultsOf(forms: HTMLFormElement[]): string[] {
    return this.#edits.resultsOf(forms);
  }

  noteAccepted(visit: Visit): void {
    this.#edits.accept(visit);
  }

  async whenTried(): Promise<void> {
    for (const job of this.#jobs.values()) {
      const done = job.done.then(() => true);
      while (!job.hasFailed && !(await Promise.race([done, this.#nextVisitEnd()]))) continue;
    }
  }

  isUpdating({ options, inPlace }: Visit): boolean {
    return inPlace && this.#own.has(options);
  }

  /** Resolves to whether the reply was shown. Calls that come while a request is out make one more. */
  refresh(request: Refresh): Promise<boolean> {
    const { page, signal } = this.#kernel.shown;
    const part = `${request.options.frame ?? request.options.target}`;
    const last = this.#jobs.get(part);
    if (last?.page === page && last.isWaiting) {
      last.request = request;
      return last.done;
    }
    const run = (): Promise<boolean> =>
      this.#run(job, signal).finally(() => this.#jobs.get(part) === job && this.#jobs.delete(part));
    const job: Job = { request, page, isWaiting: true, done: Promise.resolve(last?.done).then(run) };
    this.#jobs.set(part, job);
    return job.done;
  }

  async #run(job: Job, signal: AbortSignal): Promise<boolean> {
    const kernel = this.#kernel;
    // The browser's copy of the first page must be read before a reply takes its place.
    await kernel.live.sourceSearch;
    for (let failures = 0; ; failures++) {
      while (!signal.aborted && this.#wouldDisturb(job.request)) {
        await atMost(FIRST_RETRY_MS, signal, this.#nextVisitEnd());
      }
      if (signal.aborted || !this.#mayRepeat(job.request)) return false;
      job.isWaiting = false;
      const page = await this.#visit(job.request);
      if (!isWorthRetrying(page)) return page.outcome === 'rendered';
      job.isWaiting = true;
      job.hasFailed ||= page.outcome !== 'aborted';
      this.#wake();
      await backOff(FIRST_RETRY_MS, failures, signal);
    }
  }

  #wake(): void {
    for (const resolve of this.#onVisitEnd.splice(0)) resolve();
  }

  #nextVisitEnd(): Promise<void> {
    return new Promise((resolve) => this.#onVisitEnd.push(resolve));
  }

  /** What the visitor has asked for comes first. */
  #wouldDisturb({ options: { frame } }: Refresh): boolean {
    const { isLeaving, visits } = this.#kernel.traffic;
    return isLeaving || (!!frame && visits.some(({ page }) => page.fragments.includes(frame)));
  }

  #pageAddress(): URL {
    return serviceOf(this.#kernel, 'frames')?.addressBeneath() ?? new URL(location.href);
  }

  #mayRepeat({ url = this.#pageAddress(), options, isSwap, isDue }: Refresh): boolean {
    const kernel = this.#kernel;
    const { post, isReceipt, draft } = provenanceOf(kernel.history.shown);
    // A swap takes a form with errors from the page that it came from, as Back does.
    const isAnswer = isSwap && draft ? false : !!(post ?? isReceipt);
    if (isAnswer && !options.frame) return false;
    return !isLikelyToAct(url) && kernel.intercepts(url) && (isDue?.() ?? true);
  }

  async #visit(request: Refresh): Promise<Page> {
    const { url = this.#pageAddress(), element, quiet, isSwap } = request;
    const kernel = this.#kernel;
    const options = { ...request.options };
    const entry = kernel.history.shown;
    this.#own.set(options, request);
    if (isSwap) kernel.history.save();
    const type = isSwap ? 'popstate' : 'reload';
    const page = await runVisit(kernel, { url, type, options, element, quiet }, isSwap ? { delta: 0 } : undefined);
    // The full load is to put back what was typed.
    if (page.outcome === 'handed-over') entry.traversed = true;
    return page;
  }

  /** What the visitor has entered is worth more than an error page, a sign-in page or a full load. */
  async #plan(visit: Visit, reply: Reply, next: () => Promise<Plan | undefined>): Promise<Plan | undefined> {
    const mustStay = (): boolean => this.#edits.exist() && !visit.isReset;
    const isElsewhere = !!reply.redirected && !visit.options.frame;
    visit.page.status = reply.status;
    if (isErrorToIgnore(reply.status, mustStay)) return undefined;
    if (isElsewhere && (mustStay() || this.#kernel.traffic.isLeaving)) return undefined;
    if (isElsewhere) {
      visit.becomeNavigation();
      visit.history = 'replace';
      visit.options.head = undefined;
    }
    try {
      const plan = await next();
      if (plan && visit.inPlace && this.#own.get(visit.options)?.skipsScripts) plan.scripts = [];
      return plan;
    } catch (error) {
      if (error instanceof HandOver && mustStay()) return undefined;
      throw error;
    }
  }

  #afterMorph(visit: Visit, reply?: Reply): void {
    const { isUnsafe, history, kind, options } = visit;
    const view = provenanceOf(this.#kernel.history.shown);
    // No GET of this address would give the page again.
    if (isUnsafe && history && !reply?.redirected) view.isReceipt = true;
    if (!this.#own.has(options) && ['hydrate', 'reload'].includes(kind.name)) this.#abortOlder();
  }

  /** A reply that is on its way would undo what has just been shown, so it is asked for again. */
  #abortOlder(): void {
    this.#kernel.traffic.abort((visit) => this.isUpdating(visit));
  }
}

function isWorthRetrying({ outcome, status }: Page): boolean {
  if (outcome === 'stayed') return status >= 500 || status === 429;
  return outcome === 'aborted' || (outcome === 'failed' && !status);
}
