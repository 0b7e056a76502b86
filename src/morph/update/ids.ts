// Ids that are no keys, though they look like it.
import { idOf, within } from '../../shared/dom';
import { groupByKey } from '../../shared/groups';
import { ADDRESS, looksRandom, Marks, RECORD, withoutDigits } from '../../shared/record';

type ById = Map<string, Element>;

/** The ids of both versions that name no record, where one of the elements `inUse` has such an id. */
export function misleadingIds(olds: Element[], news: Element[], inUse: Element[]): Set<string> {
  const used = inUse.map(idOf).filter((id) => /\d/.test(id));
  if (!used.length) return new Set();
  const before = byId(olds);
  const after = byId(news);
  return new Set([...oneTimeIds(before, after, used), ...placeIds(before, after, used)]);
}

function byId(roots: Element[]): ById {
  return new Map(roots.flatMap((root) => within(root, '[id]')).map((element) => [idOf(element), element]));
}

/**
 * Random ids of which none comes again:
 *   <form id="form-8f3a1c">  is
 *   <form id="form-c27e9b">
 */
function oneTimeIds(before: ById, after: ById, used: string[]): string[] {
  if (!used.some((id) => looksRandom(id) && !after.has(id))) return [];
  const random = [...before.keys(), ...after.keys()].filter(looksRandom);
  const kinds = groupByKey(random, (id) => (before.get(id) ?? after.get(id))?.localName);
  const comesAgain = (id: string): boolean => before.has(id) && after.has(id);
  return [...kinds.values()].filter((ids) => !ids.some(comesAgain)).flat();
}

/**
 * Ids that count from 0, or that count from 1 while a record has gone from one of them to another:
 *   <div id="collapse1"><form action="/tickets/41">  is
 *   <div id="collapse2"><form action="/tickets/41">
 */
function placeIds(before: ById, after: ById, used: string[]): string[] {
  const newPatterns = groupByKey(after.keys(), withoutDigits);
  return [...groupByKey(before.keys(), withoutDigits)].flatMap(([pattern, olds]) => {
    const news = newPatterns.get(pattern) ?? [];
    const countsFrom = (start: number): boolean =>
      news.length > 0 &&
      [olds, news].every((ids) => ids.every((id, i) => /\d+(?=\D*$)/.exec(id)?.[0] === `${start + i}`));
    const hasMoved = (id: string): boolean => olds.includes(id) && holdsOtherRecord(id, news, before, after);
    return countsFrom(0) || (countsFrom(1) && used.some(hasMoved)) ? [...olds, ...news] : [];
  });
}

/** Whether the first link, action or foreign key under this id is now under one of the `others` alone. */
function holdsOtherRecord(id: string, others: string[], before: ById, after: ById): boolean {
  const marks = new Marks({ keyOf: () => '', nameOf: (field) => withoutDigits(field.getAttribute('name') ?? '') });
  const recordIn = (element?: Element): string | undefined =>
    element && marks.of(element).find(([rank]) => rank === RECORD || rank === ADDRESS);
  const record = recordIn(before.get(id));
  if (!record || record === recordIn(after.get(id))) return false;
  return others.filter((other) => recordIn(after.get(other)) === record).length === 1;
}
