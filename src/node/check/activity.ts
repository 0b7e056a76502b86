import type { ConsoleMessage, Page, Request } from 'playwright-core';
import { PROBE, type Message } from './protocol';

export interface ComponentError {
  element?: string;
  message: string;
}

export interface PageError {
  message: string;
  script?: string;
}

/** How the library logs what a component has thrown. */
const COMPONENT_ERROR = /^spx: (?:<(\S+)> )?(\S+ failed: .*?)(?: JSHandle@node)?$/m;
const ENDLESS_TYPES = ['eventsource', 'media'];

/** What a tab has requested and logged since the step began. */
export class Activity {
  readonly requests = new Set<Request>();
  requestedAt = 0;
  errors: PageError[] = [];
  componentErrors: ComponentError[] = [];
  warnings: string[] = [];
  hasVisited = false;
  /** Why the library asked for a full load. */
  reason: string | undefined;
  /** What the browser has asked for by itself, such as the page's icon. */
  readonly #browsersOwn = new Set<string>();

  constructor(page: Page) {
    page.on('request', (request) => {
      if (!ENDLESS_TYPES.includes(request.resourceType())) this.requests.add(request);
      if (request.resourceType() === 'other') this.#browsersOwn.add(request.url());
    });
    page.on('requestfinished', (request) => this.#onEnd(request));
    page.on('requestfailed', (request) => this.#onEnd(request));
    page.on('console', (message) => this.#onConsole(message));
    page.on('pageerror', ({ message, stack }) => {
      this.errors.push({ message, script: /\bat .*?(https?:\/\/\S+?):\d+:\d+/.exec(stack ?? '')?.[1] });
    });
  }

  get isNavigating(): boolean {
    return [...this.requests].some((request) => request.isNavigationRequest() && !request.frame().parentFrame());
  }

  reset(): void {
    this.requests.clear();
    this.errors = [];
    this.componentErrors = [];
    this.warnings = [];
    this.hasVisited = false;
    this.reason = undefined;
  }

  #onEnd(request: Request): void {
    if (this.requests.delete(request)) this.requestedAt = Date.now();
  }

  #onConsole(message: ConsoleMessage): void {
    // The browser quotes the policy, which has the check's own tag in some runs only.
    const text = message.text().replace(/(Security Policy directive:? ['"][\w-]+) .*?['"]\. /, "$1'. ");
    const { url } = message.location();
    if (text.startsWith(`${PROBE}{`)) this.#onMessage(JSON.parse(text.slice(PROBE.length)));
    // The library looks into the browser's cache, and the browser asks for an icon when it sees fit.
    const isIcon = url.endsWith('/favicon.ico') || (this.#browsersOwn.has(url) && text.startsWith('Failed to load'));
    const isHarmless = text.endsWith('net::ERR_CACHE_MISS') || isIcon;
    if (message.type() === 'error' && !isHarmless) this.#onError(text, url);
    if (!text.startsWith('spx: ')) return;
    if (message.type() === 'warning') this.warnings.push(text.slice('spx: '.length));
    this.reason ??= /^spx: \S+ needs a full load: (.*)/s.exec(text)?.[1];
  }

  #onError(text: string, url: string): void {
    const [, element, message] = COMPONENT_ERROR.exec(text) ?? [];
    if (message) this.componentErrors.push({ element, message });
    else this.errors.push({ message: text, script: url || undefined });
  }

  #onMessage(message: Message): void {
    if (message.type === 'visit') this.hasVisited = true;
    else this.reason ??= message.reason;
  }
}
