import { holdAll } from '../../morph/fields';
import type { Kernel, Visit } from '../../session';
import { serviceOf, type Answer } from '../contract';

/**
 * Updates the whole page in place. Where that answers a write, its form starts anew and its modal closes.
 * Resolves once the page and its frames have been asked for, to whether it is still the same page.
 */
export async function refreshPage(kernel: Kernel, answer?: Answer): Promise<boolean> {
  const refresher = serviceOf(kernel, 'refresh');
  const accepted = answer?.visit.isUnsafe && answer.reply.status < 400 ? answer.visit : undefined;
  if (accepted) refresher?.noteAccepted(accepted);
  if (accepted?.element && holdAll(accepted.submitted)) await serviceOf(kernel, 'frames')?.dismiss(accepted.element);

  const { signal } = kernel.shown;
  // Other pages lack the news too.
  kernel.purge();
  void refresher?.refresh({ options: { target: 'body', head: false }, quiet: true }).then((isShown) => {
    if (isShown && accepted) resetSentForm(accepted);
  });
  await refresher?.whenTried();
  return !signal.aborted;
}

/** Gives a form the server's values, unless the visitor has gone on in it since it was sent. */
function resetSentForm({ form, submitted }: Visit): void {
  // A field may be named `reset`.
  if (form && submitted.size && holdAll(submitted)) HTMLFormElement.prototype.reset.call(form);
}
