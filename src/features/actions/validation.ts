import { isField, type Field } from '../../morph/fields';
import type { Kernel } from '../../session';
import { idOf, isElement, listen } from '../../shared/dom';
import { formSetting, methodOf } from '../../shared/forms';
import type { Page } from '../../shared/page';
import { idSelector, parseSelectors } from '../../shared/selectors';
import { sessionOf } from '../contract';

const HEADER = 'X-SPX-Validate';

/** Has the server check a field with `spx-validate` as it is left, and shows what the server says of it. */
export function validateFields(kernel: Kernel): void {
  const { signal } = kernel;
  const isValidation = ({ headers }: Page): boolean => HEADER in headers;
  listen('change', ({ target }) => isElement(target) && isField(target) && validate(kernel, target), signal);
  // A check that fails takes nothing from the visitor, and tells them nothing. Their submit will.
  kernel.use('plan', ({ visit, reply }, next) => {
    if (!isValidation(visit.page)) return next();
    const hasTarget = reply.html && kernel.documents.peek(reply).querySelector(visit.page.fragments.join());
    return hasTarget && !reply.redirected && reply.status < 500 ? next() : undefined;
  });
  addEventListener('spx:error', (event) => isValidation(event.detail.page) && event.preventDefault(), { signal });
}

function validate(kernel: Kernel, field: Field): void {
  const { directives, log } = kernel;
  const { form, name } = field;
  const marked = directives.closest(field, 'validate');
  if (!marked || !directives.isOn(marked, 'validate') || !form || !name || field.type === 'file') return;
  const named = directives.read(marked, 'validate', (value) => (value ? parseSelectors(value, directives) : []));
  const around = field.parentElement?.closest('[id]');
  const hydrate = named?.length ? named : around && idSelector(idOf(around));
  if (!hydrate) return log.warn(`needs an element with an id around it for ${directives.name('validate')}`, field);

  const headers = { [HEADER]: encodeURIComponent(name) };
  const options = { hydrate, headers, history: false, cache: false, quiet: true, draft: true } as const;
  void sessionOf(kernel).form(form, { ...options, ...bodyWithoutFiles(form) });
}

/** Files go up once, with the submit. */
function bodyWithoutFiles(form: HTMLFormElement): { body?: FormData } {
  const isMultipart = formSetting(form, null, 'enctype')?.toLowerCase() === 'multipart/form-data';
  if (!isMultipart || methodOf(form) !== 'POST') return {};
  const body = new FormData();
  for (const [name, value] of new FormData(form)) if (typeof value === 'string') body.append(name, value);
  return { body };
}
