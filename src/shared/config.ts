/** Which elements of one kind follow the new page: all, none, or those that match (`!selector` excludes). */
export type EvalRule = boolean | string[];
export type EvalRules = Record<'script' | 'style' | 'link' | 'meta', EvalRule>;

export type UrlRule = string | RegExp | ((url: URL) => boolean);

/** What we need of a Trusted Types policy. */
export interface TrustedPolicy {
  createHTML(html: string): unknown;
  createScript(code: string): unknown;
  createScriptURL(url: string): unknown;
}

/** The kernel's options, checked and with every default filled in. Each feature adds its own. */
export interface Config {
  /** Selectors made from the `fragments` and `targets` options. Empty where neither was given. */
  fragments: string[];
  links: string;
  annotate: boolean;
  ignore: UrlRule[];
  headers: Record<string, string> | (() => Record<string, string>);
  timeout: number;
  /** Megabytes past which a reply is left to the browser. */
  maxReply: number;
  logLevel: number;
  schema: string | null;
  globalThis: boolean;
  cache: boolean | 'stale';
  maxCache: number;
  maxAge: number;
  eval: EvalRules;
  head: boolean;
  /** Whether an element that two pages share stays in the page. */
  reuse: boolean;
  scroll: 'top' | 'preserve' | 'auto';
  smoothScroll: boolean;
  history: boolean;
  trustedTypes: TrustedPolicy | string;
}

export const DEFAULT_TIMEOUT_MS = 30_000;

export function configuredHeaders({ headers }: Pick<Config, 'headers'>): Record<string, string> {
  return { ...(typeof headers === 'function' ? headers() : headers) };
}

export const MEGABYTE = 1024 * 1024;
