import type { VisitOptions } from '../../session';
import { formSetting, isSubmitButton, methodOf } from '../../shared/forms';
import { hashOf } from '../../shared/url';

/** The request that the browser would send for this form. */
export function toRequest(form: HTMLFormElement, action: URL, submitter?: HTMLElement): VisitOptions & { url: URL } {
  // A `submit` listener may have put a spinner in the button's place. The form is still sent, without it.
  const stillSubmits = submitter && isSubmitButton(submitter) && (submitter as HTMLButtonElement).form === form;
  const data = new FormData(form, stillSubmits ? submitter : null);
  // Outside multipart a file is sent as its name, and every line break as CRLF.
  const entries = [...data].map((entry) =>
    entry.map((part) => (typeof part === 'string' ? part : part.name).replace(/\r\n?|\n/g, '\r\n')),
  );
  const query = new URLSearchParams(entries).toString();
  if (methodOf(form, submitter) === 'GET') return { url: new URL(`?${query}${hashOf(action)}`, action), method: 'GET' };
  const type = formSetting(form, submitter, 'enctype')?.toLowerCase();
  if (type === 'multipart/form-data') return { url: action, method: 'POST', body: data };
  const body =
    type === 'text/plain'
      ? new Blob(
          entries.map(([name, value]) => `${name}=${value}\r\n`),
          { type },
        )
      : new Blob([query], { type: 'application/x-www-form-urlencoded' });
  return { url: action, method: 'POST', body };
}
