import { baseOf } from '../../morph/resources';
import { navigate, type Intent, type Kernel, type Source, type VisitOptions } from '../../session';
import { actionOf, formSetting } from '../../shared/forms';
import type { Page } from '../../shared/page';
import { requireLocal, resolveAddress } from '../../shared/url';
import { toRequest } from './submission';

/** Submits a form. `source` is the element whose directives outrank the form's: by default the submitter. */
export function submitForm(
  kernel: Kernel,
  form: HTMLFormElement,
  { submitter, event, quiet, draft, options }: Partial<Intent> & { draft?: boolean },
  source: Element | undefined = submitter,
): Promise<Page> {
  const { url, ...request } = toRequest(form, shownActionOf(kernel, form, submitter), submitter);
  const merged: VisitOptions = { ...request, ...kernel.visitOptions.read(form, source), ...options };
  // A form that is not in the page stands for the link that it was made for.
  const origin = form.isConnected ? form : (source ?? form);
  // Without its element, a draft neither counts as a submit of the form nor changes what its fields hold.
  const element = draft ? undefined : origin;
  return navigate(kernel, { url, options: merged, type: 'submit', element, form, submitter, event, quiet });
}

/** `spx.form`. */
export async function submitFromCode(
  kernel: Kernel,
  form: HTMLFormElement,
  { element, submitter, event, quiet, draft, ...options }: VisitOptions & Source & { draft?: boolean } = {},
): Promise<Page> {
  if (!(form instanceof HTMLFormElement)) throw new TypeError('spx: form() takes a <form> element');
  requireLocal(resolveAddress(actionOf(form, submitter) ?? ''));
  kernel.visitOptions.check(options);
  // As for `spx.visit`, and so that the form is read after the caller's own changes to it.
  await Promise.resolve();
  // With an event, the browser or a plugin has decided on the submit already.
  const isValidated = !event && !quiet && !draft && formSetting(form, submitter, 'novalidate') === null;
  if (isValidated && !form.reportValidity()) return kernel.shown.page;
  return submitForm(kernel, form, { submitter, event, quiet, draft, options }, element ?? submitter);
}

/** During a slow Back the address has moved on, while the form still belongs to the page that is shown. */
function shownActionOf({ history, shown }: Kernel, form: HTMLFormElement, submitter?: HTMLElement): URL {
  const here = history.current === history.shown ? new URL(location.href) : shown.page.location;
  const written = formSetting(form, submitter, 'action')?.trim();
  return written ? new URL(written, baseOf(document, here)) : here;
}
