// A piece of HTML is a tag, a comment or a raw element, with the words that follow it: `<b class="price">12 euros`.

/** Elements that are taken whole, as their content is not among their children as written. */
const RAW_NAMES = 'noscript|script|style|textarea|title|xmp|iframe|noembed|noframes|plaintext|template';
const RAW = `<(?<raw>${RAW_NAMES})[\\s/>][^]*?(?:</\\k<raw>(?=[\\s/>])[^>]*>?|$)`;
const COMMENT = '<!--(?:-?>|[^]*?(?:--!?>|$))';
const TAG = `<(?:(?<name>[a-z][^\\s/>]*)|/[a-z]|!doctype)(?:=\\s*"[^"]*"|=\\s*'[^']*'|[^>])*>?`;
const WORDS = '[^<]*(?:<(?!/?[a-z]|!--|!doctype)[^<]*)*';
const PIECE = new RegExp(`^(?<markup>${COMMENT}|${RAW}|${TAG}|)(?<words>${WORDS})`, 'i');

/** The elements that the parser adds where their tags are left out. */
const IMPLIED = ['html', 'head', 'body', 'tbody', 'colgroup', 'tr'];

export interface Piece {
  markup: string;
  words: string;
  /** The name in a start tag. */
  name?: string;
  /** The name of a raw element. */
  raw?: string;
}

/** What the parser made of a piece. Comments, end tags and white space have no node here. */
export interface Place {
  length: number;
  element?: Element;
  text?: Text;
}

export function pieceAt(html: string, offset: number): Piece {
  return PIECE.exec(html.slice(offset))?.groups as unknown as Piece;
}

export function lengthOf({ markup, words }: Piece): number {
  return markup.length + words.length;
}

export function isBlank(text: string): boolean {
  return !/[^\t\n\f\r ]/.test(text);
}

/**
 * The place of each piece in the document that was parsed from the HTML. Undefined where the parser has dropped,
 * doubled or moved anything:
 *   <b>One<p>Two</b>  has two `<b>`, and
 *   <table>Oops<tr>   has its text before the table
 */
export function placesOf(html: string, parsed: Document): Place[] | undefined {
  const nodes = nodesOf(parsed);
  let index = 0;
  const take = (name: string): Node | undefined => {
    for (let node = nodes[index++]; node; node = nodes[index++]) {
      if (nameOf(node) === name) return node;
      if (!IMPLIED.includes(nameOf(node))) break;
    }
  };
  const places: Place[] = [];
  for (let offset = 0; offset < html.length;) {
    const piece = pieceAt(html, offset);
    const name = piece.name ?? piece.raw;
    const element = name ? (take(name.toLowerCase()) as Element | undefined) : undefined;
    while (piece.raw && element?.contains(nodes[index] ?? null)) index++;
    const hasWords = !isBlank(piece.words);
    const text = hasWords ? (take('#text') as Text | undefined) : undefined;
    if ((name && !element) || (hasWords && !text)) return undefined;
    places.push({ length: lengthOf(piece), element, text });
    offset += lengthOf(piece);
  }
  return index === nodes.length ? places : undefined;
}

/** The elements, and the text that is more than white space, in order. */
function nodesOf(parsed: Document): Node[] {
  const walker = document.createTreeWalker(parsed, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  const nodes: Node[] = [];
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (!(node instanceof Text && isBlank(node.data))) nodes.push(node);
  }
  return nodes;
}

/** A form's field may be called `nodeName`. */
function nameOf(node: Node): string {
  return Reflect.get(Node.prototype, 'nodeName', node).toLowerCase();
}
