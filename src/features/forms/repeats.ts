import { fieldsOf, holdAll, readFields, type FieldValues } from '../../morph/fields';
import type { Intent, Kernel, Visit } from '../../session';
import { isSafe, repeatsCount } from '../../shared/forms';
import { isAntiForgeryToken } from '../../shared/tokens';

/** Whether an unsafe submit only repeats the last one that is in flight. After an edit it has something new to say. */
export function isRepeat(kernel: Kernel, intent: Intent): boolean {
  const { traffic } = kernel;
  const { element, form, event, options } = intent;
  if (isSafe(options.method ?? 'GET')) return false;
  if (form && event && traffic.isSending((other) => other.form === form && other.event === event)) return true;
  const last = element && traffic.visits.findLast((other) => other.element === element || isSuccessor(intent, other));
  if (!last || !traffic.isSending((other) => other === last)) return false;
  if (repeatsCount(kernel.directives, intent) || isOtherButton(intent, last)) return false;
  return event?.type !== 'change' || holdAll(last.submitted);
}

/**
 * Whether an update has put this form in the place of the one that was sent, and it says the same:
 * `<form id="pay-2" action="/pay">` after `<form id="pay-1" action="/pay">`.
 */
function isSuccessor({ form, url }: Intent, sent: Visit): boolean {
  if (!form || !sent.form || sent.form.isConnected || sent.url.href !== url.href) return false;
  const contentOf = (values: FieldValues): string =>
    JSON.stringify([...values].flatMap(([field, value]) => (isAntiForgeryToken(field) ? [] : [field.name, value])));
  return contentOf(readFields(fieldsOf(form))) === contentOf(sent.submitted);
}

function isOtherButton({ submitter }: Intent, last: Visit): boolean {
  if (!submitter || submitter === last.submitter) return false;
  // Pressing a button ends the edit of a field, which may submit the form first.
  if (!last.submitter) return last.event?.type === 'change';
  // A button that has been replaced meanwhile, as by one that shows a spinner, may be the same one.
  return last.submitter.isConnected || askedBy(submitter) !== askedBy(last.submitter);
}

/** What sets one button's request apart from another's. An `<input>` has its label for a value, which may change. */
function askedBy(button: Element): string {
  const value = button.localName === 'button' ? button.getAttribute('value') : '';
  return [button.getAttribute('name'), button.getAttribute('formaction'), value].join();
}
