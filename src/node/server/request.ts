/** What the middleware needs of a request, whatever the kind of server. */
export interface RequestHead {
  method: string;
  /** Path and query. */
  path: string;
  header(name: string): string | null;
}

/** The part of a page that a request asks for. */
export interface RequestedPart {
  selectors: string[];
  /** Whether it wants a title and bare content, as jquery-pjax does. */
  classic: boolean;
}

/** The answer to a bad header. It never repeats the header. */
export class Refusal {
  readonly headers = { 'Content-Type': 'text/plain; charset=utf-8', 'Cache-Control': 'no-store' };

  constructor(
    readonly status: number,
    readonly text: string,
  ) {}
}

export const FRAGMENTS = 'X-SPX-Fragments';
export const PJAX = 'X-PJAX';
export const CONTAINER = 'X-PJAX-Container';

const MAX_LENGTH = 4096;

/** Undefined where the request wants the whole page. */
export function readRequestedPart({ header }: RequestHead, pjax: boolean): RequestedPart | Refusal | undefined {
  const classic = pjax && !header(FRAGMENTS) && !!header(PJAX);
  const name = classic ? CONTAINER : FRAGMENTS;
  const value = header(name);
  if (!value) return;
  if (value.length > MAX_LENGTH) return new Refusal(431, `${name} is longer than ${MAX_LENGTH} characters.`);
  const selectors = classic ? [value] : decodeList(value);
  if (selectors) return { selectors, classic };
  return new Refusal(400, `${name} must be URL-encoded selectors, joined by commas.`);
}

function decodeList(value: string): string[] | undefined {
  if (/[^ -~]/.test(value)) return;
  try {
    const selectors = value.split(',').map((item) => decodeURIComponent(item.trim()));
    return selectors.every((selector) => selector && !selector.includes('\0')) ? selectors : undefined;
  } catch {
    return undefined;
  }
}
