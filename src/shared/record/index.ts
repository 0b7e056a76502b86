// The one answer to "which record is this?", for updates, for Back and for components.
// `Rows` describes what stands around some like elements, and `Successors` finds those rows in a later version.
export { Comparison } from './comparison';
export { ADDRESS, DATA, explicitKeyOf, isItem, ITEMS, Marks, NAME, RECORD, TEXT, type Keys } from './marks';
export { Rows, type Row } from './rows';
export { isOtherSubject, Subjects, type Subject } from './subject';
export { PLACE_WORD, Successors } from './successors';
export { looksRandom, withoutDigits } from './values';
