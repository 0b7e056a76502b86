import type { Visit } from '../../session';

/** Gives a form the server's values, unless the visitor has gone on in it since it was sent. */
export function resetSentForm({ form, submitted }: Visit): void {
  const isAsSent = [...submitted].every(([field, sent]) => {
    if (field instanceof HTMLSelectElement)
      return `${[...field.selectedOptions].map(({ value }) => value)}` === `${sent}`;
    return sent === (typeof sent === 'boolean' ? field.matches(':checked') : field.value);
  });
  // A field may be named `reset`.
  if (form && submitted.size && isAsSent) HTMLFormElement.prototype.reset.call(form);
}
