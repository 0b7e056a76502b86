// Outside a table the parser drops the tags of rows and cells. In a template it keeps them, so they travel in one.
import { all } from '../shared/dom';
import { isBarePiece } from '../shared/html';

const MARK = 'data-spx-bare';
const TABLE_PART = /<(t[rdh]|tbody|thead|tfoot|caption|col|colgroup)[\s/>]/i;
// Comments and raw text elements are matched whole, so that a tag written inside one is passed over.
const MARKUP =
  /<!--(?:-?>|[^]*?(?:--!?>|$))|<(noscript|script|style|textarea|title|xmp|iframe|noembed|noframes)[\s/>][^]*?(?:<\/\1[\s/>]|$)|<(\/?)((?:!doctype|[a-z])[^\s/>]*)(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>?/gi;

/** How deep in a table each part lies. */
const LEVELS = new Map(
  Object.entries({ caption: 1, colgroup: 1, thead: 1, tbody: 1, tfoot: 1, col: 2, tr: 2, td: 3, th: 3 }),
);

/** Parses HTML. Where it is a bare piece, the parts of a table that stand alone in it are kept. */
export function parseKeepingBareParts(html: string, parse: (html: string) => Document): Document {
  if (!TABLE_PART.test(html) || hasPageTags(html)) return parse(html);
  const parsed = parse(wrapBareParts(html));
  for (const wrapper of all<HTMLTemplateElement>(parsed, `template[${MARK}]`)) wrapper.replaceWith(wrapper.content);
  return parsed;
}

function hasPageTags(html: string): boolean {
  for (const [, , slash, name] of html.matchAll(MARKUP)) if (name && !slash && !isBarePiece(`<${name}>`)) return true;
  return false;
}

function wrapBareParts(html: string): string {
  /** How many tables and templates are open. */
  let depth = 0;
  /** The part that is being wrapped. */
  let open = '';
  return html.replace(MARKUP, (tag, _raw, slash?: string, written: string = '') => {
    const name = written.toLowerCase();
    if (name === 'table' || name === 'template') depth = Math.max(0, slash ? depth - 1 : depth + 1);
    const level = LEVELS.get(name);
    if (depth || !level) return tag;
    const end = open && '</template>';
    if (slash) {
      if (name !== open) return tag;
      open = '';
      return tag + end;
    }
    // A part whose end tag is left out ends where the next one begins that cannot lie in it.
    if (level > (LEVELS.get(open) ?? Infinity)) return tag;
    open = name === 'col' ? '' : name;
    return `${end}<body><template ${MARK}>${tag}${open ? '' : '</template>'}`;
  });
}
