import { all } from '../../shared/dom';
import { isForm } from './elements';

/** The address with the values of a form, or of one field, in its query. */
export function withFields(base: URL, element: Element, submitter?: HTMLElement): URL {
  const url = new URL(base);
  if (isForm(element)) {
    // As when it is submitted, a form replaces the whole query.
    const fields = [...new FormData(element, submitter)].map(([name, value]) => [name, String(value)]);
    url.search = new URLSearchParams(fields).toString();
    return url;
  }
  const field = element as HTMLInputElement;
  if (!field.name) return url;
  url.searchParams.delete(field.name);
  for (const { value } of valueHolders(field)) {
    if (value) url.searchParams.append(field.name, value);
  }
  return url;
}

/** A list's chosen options, the ticked boxes of the same name, or else the field itself. */
function valueHolders(field: HTMLInputElement): { value: string }[] {
  if (field.matches('select')) return all<HTMLOptionElement>(field, ':checked');
  if (field.type !== 'checkbox') return [field];
  const ticked = all<HTMLInputElement>(document, ':checked');
  return ticked.filter(({ name, form }) => name === field.name && form === field.form);
}
