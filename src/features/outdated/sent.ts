// A write whose reply this document will not see is noted, for the next one of the tab to announce.
import { serialize } from '../../morph/serialize';
import type { View } from '../../session/history/entries';
import type { History } from '../../session/history/history';
import { readStored, writeStored } from '../../session/history/storage';
import type { Kernel } from '../../session/kernel';
import { actionOf, methodOf } from '../../shared/forms';
import { onNavigate } from '../../shared/navigation';
import { navigationTiming } from '../../shared/timing';
import { draftOf } from './drafts';

interface Sent {
  /** Where the browser posts a form to. */
  action?: string;
  /** The key of the history entry with the form. */
  from?: string;
}

export function noteSent(sent: Sent = {}): void {
  writeStored('sent', sent);
}

/** Whether a write was noted. Given the history of a new document, it also marks a page that is the reply. */
export function takeSent(history?: History): boolean {
  const sent = readStored<Sent>('sent');
  if (!sent) return false;
  writeStored('sent');
  const { type, redirectCount, responseStatus = 0 } = navigationTiming() ?? {};
  if (history && sent.action === location.href && type === 'navigate' && !redirectCount) {
    const { view } = history.shown;
    view.draft = responseStatus >= 400 ? draftOf(history.entries.get(sent.from)) : undefined;
    view.isReceipt = !view.draft;
    if (view.isReceipt) view.post = copyOfPage(responseStatus || 200);
  }
  return true;
}

/** Back would otherwise ask for the reply with a GET. Its headers are unknown and may say `no-store`, so it is private. */
function copyOfPage(status: number): View['post'] {
  return {
    html: serialize(document),
    status,
    headers: [],
    encoding: document.characterSet.toLowerCase(),
    private: true,
  };
}

export function watchBrowserPosts({ defaultActions, history, signal }: Kernel): void {
  const note = (action?: string): void => noteSent({ action, from: history.shown.key });
  defaultActions.listen('submit', ({ target, submitter }) => {
    const form = target as HTMLFormElement;
    // A field of this name leaves no way to read the form.
    if (Object.hasOwn(form, 'getAttribute')) return;
    if (methodOf(form, submitter) === 'POST') note(actionOf(form, submitter)?.href);
  });
  // `form.submit()` fires no `submit` event.
  onNavigate(({ formData, destination }) => {
    if (formData) note(destination.url);
  }, signal);
}
