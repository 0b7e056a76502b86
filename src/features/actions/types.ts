/** Says where one part of the reply goes. */
export interface Mapping {
  /** An id or selector in the reply. */
  from: string;
  /** An id or selector in the page. Default: `from`. */
  to?: string;
  /** What to do with the content. Default: `replace`. */
  mode?: 'replace' | 'append' | 'prepend';
  /** Copies this attribute, or with `*` all but `id`, and leaves the content alone. */
  attribute?: string;
  /** The name that the attribute gets in the page. */
  as?: string;
}

/** When something happens, fetch a page and put parts of it into this one. */
export interface Action {
  /** As `spx-trigger`: `click`, `input 300`, `cart:changed`, `every 5s`. */
  on: string;
  /** The elements whose events count. Default: any, and `document` and `window`. */
  selector?: string;
  /** Default: the element's `href` or `action`, else the current address. A function may decline with nothing. */
  url?: string | URL | ((element: Element, event?: Event) => string | URL | undefined);
  /** As `spx-map`, or the same as objects. */
  map: string | Mapping[];
  /** Puts the fetched address into the address bar. */
  history?: 'push' | 'replace';
}

export interface Trigger {
  /** An event type, or `every`. */
  type: string;
  /** Milliseconds of debounce, or between two polls. */
  delay: number;
  /** A selector for the elements to listen to, in place of the one with the directive. */
  from?: string;
}

/** Triggers, and what they start. */
export interface Binding {
  /** The element with the directive. An action in code has none. */
  element?: Element;
  /** What the binding is known by from one scan of the page to the next. */
  owner: object;
  triggers: Trigger[];
  run(element: Element, event?: Event, delay?: number): unknown;
}
