import { concat, isAsciiSafe, oneCharacterPerByte } from './bytes';
import { scanSource, type KeepRules, type Scan } from './scan';
import { Matcher, type Tag } from './selectors';

export interface CutOptions {
  /** The client's `schema`, where it is neither `'spx'` nor `'data-spx'`. */
  schema?: string | null;
  /** Selectors of further elements to keep where the page has them. */
  keep?: string[];
}

const BOM = [0xef, 0xbb, 0xbf];
const KEPT_WHOLE = ['sync', 'track', 'fragment'];
/** A namespace often stands on `<body>`, whose content would be the whole page. */
const KEPT_TAGS = ['namespace'];

/**
 * The page with only its head, the matches of the selectors and their ancestors. What stays is unchanged, byte for
 * byte. Gives undefined where the page must go out whole.
 */
export function cutPage(page: Uint8Array, selectors: string[], options: CutOptions = {}): Uint8Array | undefined {
  const [bom, source] = splitBom(page);
  const scan = scanPage(source, selectors, options);
  if (!scan?.spare.length) return;
  const pieces = [bom];
  let offset = 0;
  for (const [start, end] of scan.spare) {
    pieces.push(source.subarray(offset, start));
    offset = end;
  }
  return concat([...pieces, source.subarray(offset)]);
}

/** A classic pjax reply: the title, then the content of the container. */
export function cutToContent(page: Uint8Array, container: string): Uint8Array | undefined {
  const [bom, source] = splitBom(page);
  const scan = scanPage(source, [container], {});
  if (!scan?.firstMatch) return;
  const encoder = new TextEncoder();
  const title = scan.title && [encoder.encode('<title>'), source.subarray(...scan.title), encoder.encode('</title>')];
  return concat([bom, ...(title ?? []), source.subarray(...scan.firstMatch)]);
}

function scanPage(source: Uint8Array, selectors: string[], { schema, keep = [] }: CutOptions): Scan | undefined {
  if (!selectors.length || !isAsciiSafe(source)) return;
  try {
    const matcher = new Matcher([...selectors, ...keep]);
    const scan = scanSource(oneCharacterPerByte(source), matcher, keepRulesOf(schema));
    const wanted = matcher.goals.slice(0, selectors.length);
    return wanted.every((goal) => (scan.found & goal) !== 0) ? scan : undefined;
  } catch {
    // Whatever the cause, the whole page is a right answer.
    return undefined;
  }
}

/** Finds the directives that the client reads outside the fragments. */
function keepRulesOf(schema: string | null = 'spx'): KeepRules {
  const ownPrefix = schema ? `${schema.toLowerCase().replace(/-$/, '')}-` : '';
  const prefixes = ['spx-', 'data-spx-', ownPrefix];
  const hasAny = (directives: string[]): ((tag: Tag) => boolean) => {
    const names = new Set(prefixes.flatMap((prefix) => directives.map((directive) => prefix + directive)));
    return (tag) => tag.attributes.some(({ name }) => names.has(name));
  };
  const clues = [...KEPT_WHOLE, ...KEPT_TAGS].map((directive) => `${directive}=`);
  return { keepsAll: hasAny(KEPT_WHOLE), keepsTags: hasAny(KEPT_TAGS), clues };
}

function splitBom(page: Uint8Array): [bom: Uint8Array, rest: Uint8Array] {
  const length = BOM.every((byte, index) => page[index] === byte) ? BOM.length : 0;
  return [page.subarray(0, length), page.subarray(length)];
}
