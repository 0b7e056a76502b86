// A comment marks where an unfinished page ends. The parser puts it into the innermost open element, so its ancestors
// are the elements that have not arrived whole.
import { withAncestors } from '../../morph/arrange';
import { isElement, matches, parentOf } from '../../shared/dom';

const MARK = 'spx-cut';

// Comments, raw text elements and tags, each up to its end or to that of the text.
const TOKENS =
  /<!--(?:-?>|[^]*?(?:--!?>|$))|<(noscript|script|style|textarea|title|xmp|iframe|noembed|noframes)[\s/>][^]*?(?:<\/\1(?=[\s/>])[^>]*>?|$)|<(\/?[a-z][^\s/>]*)(?:=\s*"[^"]*"?|=\s*'[^']*'?|[^>])*>?|<[!?/][^>]*>?/gi;
/** What may yet become a tag or a character reference. */
const OPENING = /(<|&#?\w{0,32})$/;

/** Elements that act on their content as they enter the page, or that are wrong with half of it. */
const INDIVISIBLE = 'script,style,select,picture,audio,video,object,[is]';

/** The text up to the last point that lies in no tag, comment, raw text or template, with the mark at that point. */
export function cutOff(html: string): string {
  // A token that takes in this space is unfinished.
  const probe = `${html} `;
  const templates: number[] = [];
  let end = html.length;
  for (const match of probe.matchAll(TOKENS)) {
    const [token, , name] = match;
    const { index } = match;
    if (index + token.length === probe.length) end = index;
    else if (name?.toLowerCase() === 'template') templates.push(index);
    else if (name?.toLowerCase() === '/template') templates.pop();
  }
  return `${html.slice(0, templates[0] ?? end).replace(OPENING, '')}<!--${MARK}-->`;
}

export function createMark(): Comment {
  return new Comment(MARK);
}

/** The last mark under the root. */
export function markIn(root: Node): Comment | undefined {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_COMMENT);
  let mark: Comment | undefined;
  while (walker.nextNode()) if (walker.currentNode.nodeValue === MARK) mark = walker.currentNode as Comment;
  return mark;
}

/** The open elements under the root from the outside in, and then the mark. Empty where the root has no mark. */
export function pathToMark(root: Node): Node[] {
  const path: Node[] = [];
  for (let node: Node | null | undefined = markIn(root); node && node !== root; node = parentOf(node)) path.push(node);
  return path.reverse();
}

/** Takes out the outermost open element that must not be shown in part, as those that `others` matches. */
export function holdBack(mark: Comment, others: string): Element | undefined {
  const open = [...withAncestors([mark])].filter(isElement);
  const held = open.findLast((each) => each.localName.includes('-') || matches(each, `${INDIVISIBLE},${others}`));
  if (held) parentOf(held)?.replaceChild(mark, held);
  return held;
}
