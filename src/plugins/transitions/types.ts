import type { Page, Visit } from '../../entries';

/** What the steps of a transition are given. */
export interface Stage {
  /** The old fragments. Where both pages are shown together, these are inert copies. */
  leaving: HTMLElement[];
  /** The new fragments. Empty until the swap. */
  entering: HTMLElement[];
  visit: Visit;
  /** Aborts when the transition is over, however it ended: the moment to undo what a step did elsewhere. */
  signal: AbortSignal;
}

/** What it returns is waited for: a promise, an `Animation`, or an array of them. */
export type Step = (stage: Stage) => unknown;

export interface Transition {
  /** Default: `out-in`. In the other two, the old and the new fragments are in the page together. */
  order?: 'out-in' | 'in-out' | 'both';
  /** Milliseconds that each step lasts at least, for animations written in CSS. */
  duration?: number;
  out?: Step;
  in?: Step;
}

/** A path (`/shop`, `/shop/*`), a namespace (`shop`), or a regex for path and query. */
export type PageMatch = string | RegExp;

export interface Rule {
  from?: PageMatch | PageMatch[];
  to?: PageMatch | PageMatch[];
  /** The name of a transition, or `false` for none. */
  use: string | false;
}

export type ViewHook = 'onLeave' | 'onEnter' | 'onLeaveCompleted' | 'onEnterCompleted';
export type View = { [Hook in ViewHook]?: (page: Page) => unknown };

export interface ImageProgress {
  total: number;
  complete: number;
}

export interface TransitionsOptions {
  /** The transition to use where nothing else names one. Default: `fade`. */
  default?: string | false;
  /** The first that matches wins. */
  rules?: Rule[];
  /** Transitions with steps of their own, by name. Any other name is a View Transition. */
  define?: Record<string, Transition>;
  /** Hooks by page namespace. */
  views?: Record<string, View>;
  /** Whether clicks on links are ignored while a transition runs. */
  lock?: boolean;
  /** Whether to wait for the new page's images. A function is told of the progress. */
  images?: boolean | ((progress: ImageProgress) => void);
  /** Milliseconds that images, and then the transition, may take. Default: 5000. */
  timeout?: number;
}
