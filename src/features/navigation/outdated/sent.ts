// A write whose reply this document will not see is noted, for the next one of the tab to announce.
import { serialize } from '../../../morph/serialize';
import type { History, Kernel, View } from '../../../session';
import { actionOf, methodOf } from '../../../shared/forms';
import { isLikelyToAct } from '../../../shared/hazards';
import { onNavigate } from '../../../shared/navigation';
import { readStored, writeStored } from '../../../shared/storage';
import { navigationTiming } from '../../../shared/timing';
import { toUrl, withoutHash } from '../../../shared/url';
import { provenanceOf } from '../../contract';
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
  if (history && isHere(sent.action) && type === 'navigate' && !redirectCount) {
    const view = provenanceOf(history.shown);
    view.draft = responseStatus >= 400 ? draftOf(history.entries.get(sent.from)) : undefined;
    view.isReceipt = true;
    if (!view.draft) view.post = copyOfPage(responseStatus || 200);
  }
  return true;
}

function isHere(address?: string): boolean {
  const url = address && toUrl(address);
  return !!url && withoutHash(url) === withoutHash(location);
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

/** Such a copy does not outlast anything that may have been a sign-out. */
export function expirePrivateCopies(kernel: Kernel): void {
  const expire = (): void => {
    for (const { view } of kernel.history.entries.all) if (view.post?.private) view.post = undefined;
  };
  kernel.tap('write', expire);
  kernel.tap('check', ({ url }, { reply }) => (reply.redirected || isLikelyToAct(url)) && expire());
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
