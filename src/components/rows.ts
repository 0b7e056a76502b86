// What the row around a component says about its record.
import type { DirectiveReader } from '../shared/directives';
import { matches, parentElementOf } from '../shared/dom';
import { Marks, Rows, Subjects, TEXT, type Row } from '../shared/record';
import type { RowRecord } from './place';

/** A bare number is what a component most often shows of its own state. */
const NUMBER = /^.\W*[\d.,]+\W*$/;

export function recordsOf(views: Element[], directives: DirectiveReader): RowRecord[] {
  return [...describe(rowsFor(directives), views).values()].map((row, i) => ({ row, digest: digestOf(views, i) }));
}

export function rowsFor(directives: DirectiveReader): Rows {
  const isBound = boundIn(directives);
  return new Rows(new Marks(undefined, isBound), new Subjects(isBound));
}

export function describe(rows: Rows, views: Element[], wanted = views): Map<Element, Row> {
  const described = rows.describe(views, new Set(), wanted);
  for (const row of described.values()) row.marks = row.marks.filter((mark) => mark[0] !== TEXT || !NUMBER.test(mark));
  return described;
}

/** An address or a value that state writes says nothing about the record. */
function boundIn({ prefix }: DirectiveReader): (element: Element) => boolean {
  const attributes = ['model', 'bind:href', 'bind:action', 'bind:value'].map((name) => prefix + name);
  return (element) => {
    const isTickable = element.localName === 'input' && matches(element, '[type=checkbox],[type=radio]');
    const names = element.localName === 'input' ? [...attributes, `${prefix}bind`] : attributes;
    return !isTickable && names.some((name) => Element.prototype.hasAttribute.call(element, name));
  };
}

export function digestOf(views: Element[], position: number): string {
  if (views.length < 2) return '';
  const before = views[position - 1] ?? null;
  const after = views[position + 1] ?? null;
  let row = views[position] as Element;
  for (let at = parentElementOf(row); at && !at.contains(before) && !at.contains(after); at = parentElementOf(at)) {
    row = at;
  }
  const keys = row.getAttributeNames().filter((name) => /^(data-|key$|id$|href$|action$)/.test(name));
  let digest = keys.map((name) => row.getAttribute(name)).join();
  for (const part of row.querySelectorAll('a,form,input')) {
    digest += ` ${part.getAttribute('href') ?? part.getAttribute('action') ?? part.getAttribute('value')}`;
  }
  return digest;
}
