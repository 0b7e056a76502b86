import { Parser, type DefaultTreeAdapterMap, type Token } from 'parse5';
import type { Rules } from '../shared/options';
import type { Middleware, NodeRequest, NodeResponse } from './node';
import { checkServerOptions, OWNER } from './options';
import type { Range } from './scan';

type ParentNode = DefaultTreeAdapterMap['parentNode'];
type State = Record<string, unknown>;

export interface DropOptions<Request = NodeRequest> {
  /** The state of the page that is being sent. Default: `res.locals`. */
  state?(request: Request, response: SendingResponse): State;
}

export interface SendingResponse extends NodeResponse {
  locals: State;
  send(body?: unknown): unknown;
}

const NAMES = ['spx-if', 'data-spx-if'];
const OPTIONAL_END = 'li dt dd p rt rp optgroup option caption colgroup thead tbody tfoot tr td th'.split(' ');
const RULES: Rules = { state: 'function' };
const WHOLE_PAGE = /<(!doctype|html|head|body)[\s>]/i;
/** `name` or `name=value`, with a `!` before the name or the `=`. */
const CONDITION = /^(!?)\s*([\w$-]+)\s*(?:(!?)=\s*([^=].*))?$/s;

/** Express middleware that applies `dropElements` to the HTML that goes through `res.send` and `res.render`. */
export function expressDrop<Request extends NodeRequest>(
  options: DropOptions<Request> = {},
): Middleware<SendingResponse> {
  checkServerOptions(options, RULES);
  return (request, response, next) => {
    const { send } = response;
    response.send = (body) => {
      const type = String(response.getHeader('Content-Type') ?? 'text/html');
      if (typeof body !== 'string' || !type.toLowerCase().includes('html')) return send.call(response, body);
      const state = options.state?.(request as Request, response) ?? response.locals;
      return send.call(response, dropElements(body, state));
    };
    next();
  };
}

/**
 * The HTML without the elements whose `spx-if` does not hold in this state. All else is unchanged.
 * It throws rather than let such an element through.
 */
export function dropElements(html: string, state: State): string {
  if (!/spx-if/i.test(html)) return html;
  const { root, starts } = findUnwanted(html, state);
  const pieces: string[] = [];
  let offset = 0;
  for (const [start, end] of rangesOf(root, starts, html)) {
    pieces.push(html.slice(offset, Math.max(start, offset)));
    offset = Math.max(end, offset);
  }
  return pieces.join('') + html.slice(offset);
}

/** Parses the HTML, and notes where each unwanted start tag is, also one that the parser then passes over. */
function findUnwanted(html: string, state: State): { root: ParentNode; starts: Set<number> } {
  // Without scripting, what a `<noscript>` holds is markup too.
  const options = { sourceCodeLocationInfo: true, scriptingEnabled: false };
  const parser = WHOLE_PAGE.test(html)
    ? new Parser<DefaultTreeAdapterMap>(options)
    : Parser.getFragmentParser<DefaultTreeAdapterMap>(null, options);
  const starts = new Set<number>();
  const onStartTag = parser.onStartTag.bind(parser);
  parser.onStartTag = (tag: Token.TagToken): void => {
    const isUnwanted = tag.attrs.some(({ name, value }) => NAMES.includes(name) && !holds(value, state));
    if (isUnwanted && tag.location) starts.add(tag.location.startOffset);
    onStartTag(tag);
  };
  parser.tokenizer.write(html, true);
  return { root: parser.document, starts };
}

/** The source of the elements that start at these offsets, in order. */
function rangesOf(root: ParentNode, starts: Set<number>, html: string): Range[] {
  const ranges: Range[] = [];
  const missing = new Set(starts);
  const parents = [root];
  for (const parent of parents) {
    for (const node of 'content' in parent ? parent.content.childNodes : parent.childNodes) {
      if (!('tagName' in node)) continue;
      parents.push(node);
      const location = node.sourceCodeLocation;
      if (!location || !starts.has(location.startOffset)) continue;
      // Where an element was never closed, the parser's guess at its end is no ground to rely on.
      const isClosed = location.endTag || !node.childNodes.length || OPTIONAL_END.includes(node.tagName);
      if (!isClosed) throw unclearTag(html, location.startOffset);
      ranges.push([location.startOffset, Math.max(location.endOffset, location.startTag?.endOffset ?? 0)]);
      missing.delete(location.startOffset);
    }
  }
  const [passedOver] = missing;
  if (passedOver !== undefined) throw unclearTag(html, passedOver);
  return ranges.sort(([a], [b]) => a - b);
}

function unclearTag(html: string, start: number): Error {
  const tag = html.slice(start, html.indexOf('>', start) + 1);
  return new Error(`${OWNER}: cannot tell where ${tag} ends. Close it, and nest it properly`);
}

function holds(condition: string, state: State): boolean {
  const [, not, name, notEqual, wanted] = CONDITION.exec(condition.trim()) ?? [];
  if (!name) throw new SyntaxError(`${OWNER}: spx-if="${condition}" must look like "name", "!name" or "name=value"`);
  const value = Object.hasOwn(state, name) ? state[name] : undefined;
  const isMet = wanted === undefined ? !!value : value != null && String(value) === unquote(wanted);
  const isNegated = Boolean(not) !== Boolean(notEqual);
  return isMet !== isNegated;
}

function unquote(text: string): string {
  return text.replace(/^(['"])(.*)\1$/s, '$2');
}
