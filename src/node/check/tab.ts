import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { Activity, type ComponentError, type PageError } from './activity';
import { CheckError, unreachable } from './errors';
import type { Blocked } from './gate';
import type { Options } from './options';
import type { Pace } from './pace';
import { PROBE, type Link, type Mistake, type Probe, type Script, type State } from './protocol';

export interface Step {
  action: 'open' | 'link' | 'back' | 'forward';
  /** The address to open or follow. For Back and Forward, where they lead. */
  url: string;
}

/** A page after a step. */
export interface View {
  state: State;
  /** The window as an `Item`, in JSON, which takes far less memory. */
  snapshot: string;
  errors: PageError[];
  componentErrors: ComponentError[];
  mistakes: Mistake[];
  scripts: Script[];
  warnings: string[];
  milliseconds: number;
  /** Why the browser loaded the page, if it did. */
  fullLoad?: string;
  screenshot?: Buffer;
}

export interface TabSettings {
  options: Options;
  pace: Pace;
  isPlain: boolean;
  takesScreenshots: boolean;
  blocked: Blocked[];
  /** The steps after which a clock gets the time to tick. */
  lingersAt: Step[];
}

const POLL_MS = 40;
const TICK_MS = 1100;
const TIMEOUT_MS = 30_000;
/** How long to wait for a page that never comes to rest, and for a click that seems to do nothing. */
const PATIENCE_MS = 2500;

export class Tab {
  readonly #page: Page;
  readonly #settings: TabSettings;
  readonly #activity: Activity;

  constructor(page: Page, settings: TabSettings) {
    this.#page = page;
    this.#settings = settings;
    this.#activity = new Activity(page);
    page.on('popup', (popup) => popup.close().catch(() => {}));
  }

  /** Returns nothing where the step leads to no page. */
  async take(step: Step): Promise<View | undefined> {
    const { options, pace, isPlain, takesScreenshots, lingersAt } = this.#settings;
    await pace();
    const before = step.action === 'open' ? undefined : await this.state();
    this.#activity.reset();
    const began = await this.#act(step);
    const state = await this.#settle(began);
    if (lingersAt.includes(step)) await sleep(TICK_MS);
    const snapshot = state?.url.startsWith('http') && (await this.#ask('snapshot', options.ignore));
    if (!state || !snapshot) return undefined;
    const { errors, componentErrors, warnings } = this.#activity;
    return {
      state,
      snapshot,
      errors: [...errors],
      componentErrors: [...componentErrors],
      warnings: [...warnings],
      mistakes: (!isPlain && (await this.#ask('mistakes', options.directives))) || [],
      scripts: (await this.#ask('scripts')) ?? [],
      milliseconds: state.shownAt - began,
      fullLoad: before && before.documentId !== state.documentId ? this.#reason(before) : undefined,
      screenshot: takesScreenshots ? await this.#screenshot() : undefined,
    };
  }

  state(): Promise<State | undefined> {
    return this.#ask('state');
  }

  async links(): Promise<Link[]> {
    return (await this.#ask('links')) ?? [];
  }

  close(): Promise<void> {
    return this.#page.close();
  }

  /** Returns nothing where the document is gone, or does not answer. */
  #ask<Name extends keyof Probe>(
    name: Name,
    ...args: Parameters<Probe[Name]>
  ): Promise<ReturnType<Probe[Name]> | undefined> {
    const answer = this.#page.evaluate(([key, name, args]) => Reflect.get(window, Symbol.for(key))[name](...args), [
      PROBE,
      name,
      args as unknown[],
    ] as const);
    return Promise.race([answer.catch(() => undefined), sleep(TIMEOUT_MS, undefined, { ref: false })]);
  }

  /** Returns the time at which the step began. */
  async #act({ action, url }: Step): Promise<number> {
    const { options, isPlain } = this.#settings;
    if (action === 'open') return this.#open(url);
    const now = Date.now();
    if (action !== 'link') return (await this.#ask('go', action === 'back' ? -1 : 1)) ?? now;
    if (!isPlain && options.hover) {
      await this.#ask('point', url);
      await sleep(options.hover);
    }
    return (await this.#ask('click', url, isPlain)) ?? now;
  }

  async #open(url: string): Promise<number> {
    const { blocked } = this.#settings;
    const known = blocked.length;
    const began = Date.now();
    const reply = await this.#page.goto(url, { waitUntil: 'commit', timeout: TIMEOUT_MS }).catch((error) => {
      const stop = blocked[known];
      if (!stop) throw unreachable(url, error);
      const subject = url.startsWith(stop.url) ? url : `${url} redirects to ${stop.url}, which`;
      throw new CheckError(`${subject} is not opened: ${stop.reason}.`);
    });
    const status = reply?.status() ?? 0;
    const hint = status === 401 || status === 403 ? ' To sign in, use --cookie or --storage-state.' : '';
    if (status >= 400) throw new CheckError(`${url} answers with status ${status}.${hint}`);
    return began;
  }

  /** Waits until a page has been shown and has come to rest. */
  async #settle(began: number): Promise<State | undefined> {
    const activity = this.#activity;
    const { wait } = this.#settings.options;
    let busyAt = began;
    for (;;) {
      await sleep(POLL_MS);
      const state = await this.state();
      const now = Date.now();
      const isShown = !!state && state.shownAt >= began;
      if (now - began > TIMEOUT_MS) return isShown ? state : undefined;
      if (!state || state.isLoading || activity.isNavigating) {
        busyAt = now;
        continue;
      }
      const stillFor = state.now - Math.max(busyAt, state.shownAt, state.changedAt, activity.requestedAt);
      if (isShown && activity.requests.size === 0 && stillFor >= wait) return state;
      if (state.now - Math.max(busyAt, state.shownAt) > PATIENCE_MS + wait) return isShown ? state : undefined;
    }
  }

  #reason(before: State): string {
    const { reason, hasVisited, warnings } = this.#activity;
    if (reason) return reason;
    if (hasVisited) return warnings.at(-1) ?? 'a script of the page needed it, and the option logLevel: 2 logs which';
    return before.library ? LEFT_TO_BROWSER : 'the library is not running on the page before';
  }

  #screenshot(): Promise<Buffer | undefined> {
    return this.#page.screenshot({ type: 'jpeg', quality: 60, caret: 'initial' }).catch(() => undefined);
  }
}

export const LEFT_TO_BROWSER = 'the link or the history entry is left to the browser';
