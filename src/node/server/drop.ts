import { ErrorCodes, html as spec } from 'parse5';
import { holds, type State } from './conditions';
import { OWNER } from './options';
import { readTags, type StartTag, type Tags } from './tags';

const NAMES = ['spx-if', 'data-spx-if'];
const OPTIONAL_END = 'li dt dd p rt rp optgroup option caption colgroup thead tbody tfoot tr td th'.split(' ');
const VOID = 'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr'.split(
  ' ',
);
/** The browser reads their content as text. In the first three, authors write markup all the same. */
const FALLBACKS = ['iframe', 'noembed', 'noframes'];
const RAW_TEXT = [...FALLBACKS, 'script', 'style', 'textarea', 'title', 'xmp', 'plaintext'];
const END_TAGS = /<\/\w+\s*>/g;

/** Whether `dropElements` could have anything to do. */
export function hasConditions(html: string): boolean {
  return /spx-if/i.test(html);
}

/**
 * The HTML without the elements whose `spx-if` does not hold in this state. All else is unchanged.
 * It throws rather than let any part of such an element through.
 */
export function dropElements(html: string, state: State): string {
  if (typeof html !== 'string') throw new TypeError(`${OWNER}: dropElements takes the HTML as a string`);
  if (!hasConditions(html)) return html;
  // Every name is missing from a promise, so `role!=guest` would hold.
  if (!state || typeof state !== 'object' || typeof state.then === 'function') {
    throw new TypeError(`${OWNER}: the state for spx-if must be an object, and not a promise`);
  }
  const tags = readTags(html);
  checkAllAreRead(html, tags, state);
  let kept = '';
  let offset = 0;
  for (const [index, tag] of tags.startTags.entries()) {
    if (!isUnwanted(tag, state)) continue;
    kept += html.slice(offset, Math.max(tag.start, offset));
    offset = Math.max(endOf(html, tags, index), offset);
  }
  return kept + html.slice(offset);
}

function isUnwanted({ attributes }: StartTag, state: State): boolean {
  return attributes.some(({ name, value }) => NAMES.includes(name) && !holds(value, state));
}

/** Where the element of a start tag ends. It throws unless the author and the browser agree on that. */
function endOf(html: string, { startTags, lastStray }: Tags, index: number): number {
  const tag = startTags[index] as StartTag;
  const { name, match, elements } = tag;
  const unclear = (cause: string): Error => {
    const source = html.slice(tag.start, tag.end);
    return errorAt(html, tag.start, `cannot tell where ${source} ends: ${cause}`);
  };

  // <div><td spx-if>
  if (!elements.length) throw unclear('the browser ignores the tag here. Nest it properly');
  if (isEmpty(tag)) {
    // <input spx-if>text</input>
    if (match && html.slice(tag.end, match.start).trim()) throw unclear(`a <${name}> cannot have content`);
    return tag.end;
  }
  const locations = elements.flatMap((element) => element.sourceCodeLocation ?? []);
  if (match && locations.some(({ endTag }) => endTag?.startOffset === match.start)) return match.end;
  const end = Math.max(tag.end, ...locations.map(({ endOffset }) => endOffset));
  // <table><form spx-if><tr><td>text</td></tr></form>
  if (!isHtmlOf(OPTIONAL_END, tag) || (match && match.start < end)) {
    throw unclear(match ? `the browser does not end it at its </${name}>. Nest it properly` : 'it is never closed');
  }

  // <p spx-if><div>text</div></p>
  const isCutShort = match && html.slice(end, match.start).replace(END_TAGS, '').trim();
  if (isCutShort || (lastStray.get(name) ?? -1) >= end)
    throw unclear(`the browser ends it before a later </${name}>. Nest it properly`);
  // <li spx-if><div><li>text</div>
  for (let next = index + 1; next < startTags.length; next++) {
    const inner = startTags[next] as StartTag;
    if (inner.start >= end) break;
    const isClosed = isEmpty(inner) || isHtmlOf(OPTIONAL_END, inner) || (inner.match && inner.match.end <= end);
    if (!isClosed) throw unclear(`the browser ends it inside a <${inner.name}>. Close both`);
  }
  return end;
}

/** Throws for a condition that the parser does not take for one. */
function checkAllAreRead(html: string, { startTags, errors }: Tags, state: State): void {
  for (const { code, startOffset } of errors) {
    // <p spx-if="user" spx-if="admin">
    if (
      code === ErrorCodes.duplicateAttribute &&
      hasConditions(html.slice(startOffset - 'spx-if'.length, startOffset))
    ) {
      throw errorAt(html, startOffset, 'a tag has spx-if twice. Nest two elements instead');
    }
    // <p title="a><b spx-if=admin>
    const lastEnd = startTags.at(-1)?.end ?? 0;
    if (code === ErrorCodes.eofInTag && hasConditions(html.slice(lastEnd))) {
      throw errorAt(html, lastEnd, 'the page ends inside a tag, so an spx-if cannot be read. Look for a missing quote');
    }
  }
  for (const tag of startTags.filter(hidesMarkup)) {
    const content = html.slice(tag.end, tag.match?.start);
    if (hasConditions(content) && dropElements(content, state) !== content) {
      throw errorAt(
        html,
        tag.start,
        `an spx-if is inside a <${tag.name}>, whose content is text. Move it out, or close that tag`,
      );
    }
  }
}

/** `<iframe><p>`, `<script type="text/template"><p>`, `<script /><p>`, or a `<textarea>` that is never closed. */
function hidesMarkup(tag: StartTag): boolean {
  if (!isHtmlOf(RAW_TEXT, tag)) return false;
  const isTemplate = tag.attributes.some(({ name, value }) => name === 'type' && /html|template|tmpl/i.test(value));
  return FALLBACKS.includes(tag.name) || isTemplate || tag.hasSlash || !tag.match;
}

function isEmpty(tag: StartTag): boolean {
  return tag.isSelfClosed || isHtmlOf(VOID, tag);
}

/** In SVG and MathML the same names have no special rules. */
function isHtmlOf(names: string[], { elements: [element] }: StartTag): boolean {
  return element?.namespaceURI === spec.NS.HTML && names.includes(element.tagName);
}

function errorAt(html: string, offset: number, problem: string): Error {
  const lines = html.slice(0, offset).split('\n');
  const column = (lines.at(-1) as string).length + 1;
  return new Error(`${OWNER}: line ${lines.length}, column ${column}: ${problem}`);
}
