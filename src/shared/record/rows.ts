import { idOf, parentElementOf, parentOf } from '../dom';
import { ITEMS, Marks, RECORD, TEXT } from './marks';
import { Subjects, type Subject } from './subject';

/** How many nodes beside a row may be its label. */
const REACH = 8;
/** How far above its element the only row may begin. */
const LEVELS = 3;
const RECORDS = `${ITEMS},[data-key],[data-id]`;

/** What stood around one of several like elements, such as the reply fields of a list of tickets. It is plain data. */
export interface Row {
  index: number;
  /** How many rows there were. */
  count: number;
  marks: string[];
  subject: Subject;
  /** Whether the element's own id or name has a number. */
  isNumbered: boolean;
  /** Whether it is an `<li>` or a `<tr>`. */
  isItem: boolean;
  /** Whether its label stands beside it, and not in it. */
  isLoose: boolean;
}

/** Describes the rows of one version of the page. */
export class Rows {
  readonly #marks: Marks;
  readonly #subjects: Subjects;

  constructor(marks = new Marks(), subjects = new Subjects()) {
    this.#marks = marks;
    this.#subjects = subjects;
  }

  /**
   * A row is the largest element that holds none of the other `elements`. What holds several is added to `lists`.
   * Only the `wanted` ones are described.
   */
  describe<T extends Element>(elements: T[], lists = new Set<Node>(), wanted = elements): Map<T, Row> {
    const holders = new Set<Node>();
    for (const element of elements) {
      for (let node: Node | null = element; node && !lists.has(node); node = parentOf(node)) {
        (holders.has(node) ? lists : holders).add(node);
      }
    }
    const found = wanted.map((element) => {
      const row = lists.size ? rowIn(lists, element) : onlyRowOf(element);
      const beside = lists.size ? nodesBeside(row, element, holders) : [];
      const label = beside.flatMap((node) => this.#marks.ofChild(node)).filter((mark) => mark[0] === TEXT);
      return { element, row, label };
    });
    const isLoose = found.every(({ label }) => label.length);
    const indexes = new Map(elements.map((element, index) => [element, index]));
    const rows = found.map(({ element, row, label }): [T, Row] => [
      element,
      {
        index: indexes.get(element) ?? 0,
        count: elements.length,
        marks: this.#marksOf(element, row, isLoose ? label : [], !lists.size),
        subject: this.#subjects.of(element, lists.size ? row : undefined),
        isNumbered: /\d/.test(idOf(element) + element.getAttribute('name')),
        isItem: row.localName === 'li' || row.localName === 'tr',
        isLoose,
      },
    ]);
    return new Map(rows);
  }

  #marksOf(element: Element, row: Element, label: string[], isOnlyRow: boolean): string[] {
    const marks = this.#marks;
    // With no other row in sight, `id="body"` may be what every record's field is called.
    const isKept = (mark: string): boolean => !isOnlyRow || mark[0] !== RECORD || /[\d=]/.test(mark);
    // The only card of a column has the whole column for its row, and may not have it for long.
    const item = element.closest(`${ITEMS}`);
    const ofItem = item && item !== row && row.contains(item) ? [...marks.keyOf(item), ...marks.of(item)] : [];
    const content = [...marks.keyOf(element), ...label, ...ofItem, ...marks.of(row)].filter(isKept);
    const hints = isOnlyRow ? [] : marks.hintsOf(row);
    return [...new Set([...marks.keyOf(row), ...content, ...hints])];
  }
}

function rowIn(lists: Set<Node>, element: Element): Element {
  let row = element;
  for (let at = parentElementOf(row); at && !lists.has(at) && !lists.has(row); at = parentElementOf(at)) row = at;
  return row;
}

/** With no other row to bound it, a row is an item, or else a box near by that has a heading or a link. */
function onlyRowOf(element: Element): Element {
  const item = element.closest(RECORDS);
  if (item) return item;
  let row = element.closest('form') ?? element;
  for (let level = 0; level < LEVELS; level++) {
    if (row.querySelector('h1,h2,h3,h4,h5,h6,a[href]')) break;
    row = parentElementOf(row) ?? row;
  }
  return row;
}

/** What lies between a row and the one before it, nearest first. A box has its label after it. */
function nodesBeside(row: Element, element: Element, rows: Set<Node>): Node[] {
  const { type } = element as HTMLInputElement;
  const side = type === 'checkbox' || type === 'radio' ? 'nextSibling' : 'previousSibling';
  const nodes: Node[] = [];
  for (let node = row[side]; node && !rows.has(node) && nodes.length < REACH; node = node[side]) nodes.push(node);
  return nodes;
}
