// The parser also gives a form the fields that misnested markup puts outside it, as with a `<form>` between table
// rows. That tie does not survive a morph, so it is written down as a `form` attribute.
import { nanoid } from 'nanoid';
import { all, attributeOf, idOf, matches, setAttribute } from '../shared/dom';
import { FIELDS, type Field } from './fields';
import type { Listing } from './snapshot';

const CONTROLS = `${FIELDS},button`;
const FORM_END = 'data-spx-form-end';
/** How the id begins that such a form is given. */
export const TIED_FORM = 'spx-form-';

/** For the page that the browser loaded, which knows its ties, and for the copy that was made of it. */
export function tieLiveFields([[, live], [body, clones]]: [Listing, Listing]): void {
  const strays = all<Field>(document, `:is(${CONTROLS}):not([form],form *)`).filter((field) => field.form);
  if (!strays.length) return;
  const cloneOf = new Map(Array.from(live, (element, i) => [element, clones[i]]));
  const [tie, tieClone] = [tyingIn(document), tyingIn(body.ownerDocument)];
  for (const field of strays) {
    const form = field.form as Element;
    const [fieldClone, formClone] = [cloneOf.get(field), cloneOf.get(form)];
    tie(field, form);
    if (fieldClone && formClone) tieClone(fieldClone, formClone);
  }
}

/** For an inert document, which in Chromium does not. A second parse, with the end tags marked, shows them. */
export function tieParsedFields(parsed: Document, html: string, parse: (html: string) => Document): void {
  const inForms = html.match(/<form[\s/>][^]*?(?:<\/form|$)/gi)?.join('');
  const written = inForms?.match(/<(input|textarea|select|button)[\s/>]/gi);
  if (!written || written.length <= all(parsed, `form :is(${CONTROLS})`).length) return;

  const marked = parse(html.replace(/<\/form[\s/>]/gi, `<template ${FORM_END}></template>$&`));
  const originals = all(parsed, `form,${CONTROLS}`).values();
  const tie = tyingIn(parsed);
  let form: Element | undefined;
  for (const each of all(marked, `form,${CONTROLS},[${FORM_END}]`)) {
    const element = matches(each, `[${FORM_END}]`) ? undefined : originals.next().value;
    if (!element || matches(element, 'form')) form = element;
    else if (form) tie(element, form);
  }
}

/** Forms from different replies may have been given one id. Each gets its own, and the fields that follow it. */
export function keepTiesApart(): void {
  const forms = `form[id^=${TIED_FORM}]`;
  if (!document.querySelector(forms)) return;
  const ids = new Set<string>();
  let id: string | undefined;
  for (const element of all(document, `${forms},[form^=${TIED_FORM}]`)) {
    if (matches(element, 'form')) {
      id = ids.has(idOf(element)) ? TIED_FORM + nanoid(6) : idOf(element);
      ids.add(id);
    }
    const name = matches(element, 'form') ? 'id' : 'form';
    if (id && attributeOf(element, name) !== id) setAttribute(element, name, id);
  }
}

/** Returns a function that writes down the tie of a field to a form of this document. */
function tyingIn(source: Document): (field: Element, form: Element) => void {
  const numbers = new Map(all(source, 'form').map((form, i) => [form, i]));
  return (field, form) => {
    if (field.hasAttribute('form') || field.closest('form')) return;
    // The same in each version of the page, so that an update knows the form again.
    if (!idOf(form)) setAttribute(form, 'id', `${TIED_FORM}${numbers.get(form)}-${attributeOf(form, 'action') ?? ''}`);
    field.setAttribute('form', idOf(form));
  };
}
