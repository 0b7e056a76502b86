import type { Config, Options as PlainOptions, Ready, Spx as PlainSpx } from '../boot/api';
import type { ComponentInstance } from '../components/component';
import type { ComponentInfo } from '../components/reconcile';
import type { VisitOptions } from '../session';
import type { Events as PlainEvents } from '../shared/hooks';
import type { Page as PlainPage } from '../shared/page';
import type { Address } from '../shared/url';

export interface Page extends PlainPage {
  /** The key of the page that was shown before. */
  rev: string;
  /** Where `spx.$.snaps` has its HTML. */
  snap: string;
  /** When it was asked for, as `Date.now()`. */
  ts: number;
  scrollY: number;
  /** The visit's `spx-cache`, or else whether pages are cached. */
  cache: boolean | string;
  /** The same as `fragments`. */
  target: string[];
}

/** The argument of a component's hooks. */
export type HookContext = Page & { page: Page };

export type Options = PlainOptions & { method?: 'morph' | 'replace' | 'assign'; [other: string]: unknown };

interface PageLastEvents {
  visit: [event: Event, page: Page];
  prefetch: [element: Element | undefined, page: Page];
  render: [old: Element, next: Element, page: Page];
  resource: [node: Element, page: Page];
  cache: [document: Document, page: Page];
}

/** Each event's arguments. */
export type Events = PageLastEvents & {
  [Name in Exclude<keyof PlainEvents, keyof PageLastEvents>]: PlainEvents[Name] extends [PlainPage, ...infer Others]
    ? [Page, ...Others]
    : PlainEvents[Name];
};

export interface FormOptions extends Omit<VisitOptions, 'data' | 'body'> {
  data?: Record<string, unknown> | FormData | URLSearchParams | HTMLFormElement | string;
}

export type RenderCallback = (this: Page, first: Document, fetched: Document) => unknown;

/** `spx.$`. */
export interface State {
  config: Config;
  page: Page;
  pages: Record<string, Page>;
  /** The HTML of the cached pages, by `snap`. */
  snaps: Record<string, string>;
  components: ComponentInfo[];
}

export interface Store {
  (): Record<string, Page>;
  (url: Address, state?: object): Page | undefined;
}

export interface SpxHistory {
  readonly api: History;
  /** The page that is shown. */
  readonly state: Page;
  push(target: Address | Pick<Page, 'key' | 'title'>): void;
  replace(target: Address | Pick<Page, 'key' | 'title'>): void;
}

/** The members of the usual `spx`. */
export type Methods = Omit<PlainSpx, 'store' | 'supported'>;

type Changed = 'connect' | 'on' | 'off' | 'live' | 'form' | 'render' | 'capture' | 'store' | 'dom';

export interface Spx extends Omit<PlainSpx, Changed> {
  (options?: Options): Ready;
  connect(options?: Options): Ready;
  on<Name extends keyof Events, This = Page>(
    name: Name,
    listener: (this: This, ...args: Events[Name]) => unknown,
    scope?: This,
  ): () => void;
  /** Takes a listener, or what `on` returned for it. */
  off(name: keyof Events, listener?: (...args: never[]) => unknown): void;
  live<T extends object = ComponentInstance>(name: string, callback?: (instance: T) => unknown): T | null;
  live<T extends object = ComponentInstance>(names?: string[], callback?: (instance: T) => unknown): T[];
  live<T extends object = ComponentInstance>(callback: (instance: T) => unknown): T[];
  form: PlainSpx['form'] & ((url: Address, options?: FormOptions) => Promise<Page>);
  render(url: Address, callback: RenderCallback): Promise<Page>;
  render(url: Address, history: 'push' | 'replace', callback?: RenderCallback): Promise<Page>;
  capture(selectors?: string | string[]): Promise<Element[]>;
  dom: PlainSpx['dom'] & { raw(strings: TemplateStringsArray, ...values: unknown[]): string };
  readonly store: Store;
  readonly $: State;
  readonly history: SpxHistory;
}
