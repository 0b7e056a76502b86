import type { DirectiveReader } from '../shared/directives';
import type { Attributes, Mistake } from './rules';

/** The directive that does the job of each of Turbo's attributes. */
const COUNTERPARTS = new Map([
  ['data-turbo', 'disable'],
  ['data-turbo-action', 'history'],
  ['data-turbo-confirm', 'confirm'],
  ['data-turbo-eval', 'eval'],
  ['data-turbo-frame', 'target'],
  ['data-turbo-method', 'method'],
  ['data-turbo-permanent', 'morph'],
  ['data-turbo-prefetch', 'hover'],
  ['data-turbo-preload', 'intersect'],
  ['data-turbo-temporary', 'temporary'],
  ['data-turbo-track', 'track'],
]);

/** The library reads `data-turbo-stream` as it is. */
const UNREAD = /^data-turbo($|-(?!stream$))/;

/** Turbo's attributes that nothing reads. One that stands beside its counterpart does no harm. */
export function leftoversOfTurbo(attributes: Attributes, directives: DirectiveReader): Mistake[] {
  return [...attributes.keys()].flatMap((attribute) => {
    if (!UNREAD.test(attribute)) return [];
    const directive = COUNTERPARTS.get(attribute);
    const counterpart = directive && directives.name(directive);
    if (counterpart && attributes.has(counterpart)) return [];
    const message = `${attribute} does nothing here.${counterpart ? ` Its counterpart is ${counterpart}.` : ''}`;
    return { attribute, message };
  });
}
