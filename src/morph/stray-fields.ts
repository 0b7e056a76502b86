// The parser also gives a form the fields that misnested markup puts outside it, as with a `<form>` between table
// rows. That tie does not survive a morph, so it is written down as a `form` attribute.
import { all, idOf, matches } from '../shared/dom';
import type { Field } from './fields';

const CONTROLS = 'input,textarea,select,button';
const FORM_END = 'data-spx-form-end';

/** For the page that the browser loaded, which knows its ties. */
export function tieLiveFields(): void {
  for (const field of all<Field>(document, CONTROLS)) if (field.form) tie(field, field.form);
}

/** For an inert document, which in Chromium does not. A second parse, with the end tags marked, shows them. */
export function tieParsedFields(parsed: Document, html: string, parse: (html: string) => Document): void {
  const inForms = html.match(/<form[\s/>][^]*?(?:<\/form|$)/gi)?.join('');
  const written = inForms?.match(/<(input|textarea|select|button)[\s/>]/gi);
  if (!written || written.length <= all(parsed, `form :is(${CONTROLS})`).length) return;

  const marked = parse(html.replace(/<\/form[\s/>]/gi, `<template ${FORM_END}></template>$&`));
  const originals = all(parsed, `form,${CONTROLS}`).values();
  let form: Element | undefined;
  for (const each of all(marked, `form,${CONTROLS},[${FORM_END}]`)) {
    const element = matches(each, `[${FORM_END}]`) ? undefined : originals.next().value;
    if (!element || matches(element, 'form')) form = element;
    else if (form) tie(element, form);
  }
}

function tie(field: Element, form: Element): void {
  if (field.hasAttribute('form') || field.closest('form')) return;
  // The same in each version of the page, and unlike that of a form which stays from another page.
  const name = `spx-form-${all(field.ownerDocument, 'form').indexOf(form)}-${form.getAttribute('action') ?? ''}`;
  if (!idOf(form)) form.setAttribute('id', name);
  field.setAttribute('form', idOf(form));
}
