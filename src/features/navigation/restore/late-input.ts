import { FIELDS, isField, readField, writeField, type Field, type FieldValue } from '../../../morph/fields';
import type { Kernel } from '../../../session';
import { all, isElement, listen } from '../../../shared/dom';
import { FieldKeys } from './records';

/** What is typed while a submit is under way goes into the page that brings the form back, as with its errors. */
export function keepLateInput(kernel: Kernel, isScripted: (element: Element) => boolean): void {
  const typed = new Set<Field>();
  let carried = new Map<string, FieldValue>();
  const keys = (): FieldKeys => new FieldKeys(all(document, `:is(${FIELDS}):not([type=hidden i])`), isScripted);

  kernel.tap('begin', ({ isUnsafe }, waiting) => {
    if (!isUnsafe) return;
    typed.clear();
    listen('input', ({ target }) => isElement(target) && isField(target) && typed.add(target), waiting);
  });
  kernel.tap('beforeMorph', ({ isUnsafe, isReset, inPlace, page, from }, { incoming }) => {
    const bringsFormBack = !incoming?.reply.redirected || page.location.pathname === from.location.pathname;
    const isDue = isUnsafe && !inPlace && !isReset && bringsFormBack && typed.size > 0;
    const fields = isDue ? keys().keysOf([...typed].filter((field) => field.isConnected)) : [];
    carried = new Map(fields.map(([key, field]) => [key, readField(field)]));
    if (isUnsafe) typed.clear();
  });
  kernel.tap('afterMorph', () => {
    if (!carried.size) return;
    for (const [key, field] of keys().find([...carried.keys()])) if (field) writeField(field, carried.get(key) ?? '');
    carried.clear();
  });
}
