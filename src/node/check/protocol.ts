// What the command and its probe in the page say to one another.

/** The key of the probe on `window`, for `Symbol.for`. It also starts each message of the probe in the console. */
export const PROBE = 'spx-check';

/** Where the files that the check adds seem to be on the site. */
export const ADDED_FOLDER = '/__spx-check/';

export interface Listener {
  type: string;
  /** The script that added it, where that is known. */
  script?: string;
  /** Equal for listeners that the same code added. */
  identity: string;
}

/** An element, a shadow root, the document or the window. */
export interface Item {
  tag: string;
  attributes: Record<string, string>;
  /** The text of its own text nodes. */
  text: string;
  /** The start of all the text in it. */
  excerpt: string;
  isVisible: boolean;
  listeners: Listener[];
  children: Item[];
}

export interface Link {
  url: string;
  /** Equal for the links of one list or menu. */
  place: string;
  isUnsafe: boolean;
}

export interface Script {
  url: string;
  /** Whether it has `spx-eval="false"`. */
  runsOnce: boolean;
}

/** Something that is wrong with the page's markup, with or without a visit. */
export interface Mistake {
  element: string;
  message: string;
}

export interface State {
  url: string;
  now: number;
  /** Differs for each full load. */
  documentId: number;
  historyIndex: number;
  /** When the first frame was drawn after the page's scripts had run. */
  shownAt: number;
  changedAt: number;
  isLoading: boolean;
  library?: 'drop-in' | 'spx';
}

export interface Probe {
  state(): State;
  links(): Link[];
  scripts(): Script[];
  /** `custom` are the site's own directives. */
  mistakes(custom: string[]): Mistake[];
  /** The window as an `Item`, in JSON. */
  snapshot(ignored: string[]): string;
  point(url: string): void;
  /** Both return the time at which they act. */
  click(url: string, isPlain: boolean): number;
  go(delta: number): number;
}

export type Message = { type: 'visit' } | { type: 'full-load'; reason: string };
