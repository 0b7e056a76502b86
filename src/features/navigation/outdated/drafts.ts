// The reply to a POST is a receipt, which stays as it was, or a form with errors, which can be asked for anew.
import type { Entry, Incoming, Kernel, Visit } from '../../../session';
import { navigationTiming } from '../../../shared/timing';
import { isLocal, keyOf, toUrl } from '../../../shared/url';
import { provenanceOf, type Draft, type Provenance } from '../../contract';
import { changeSince, latestMark } from './marks';

/** Where a GET finds the form that this entry shows, and what has been typed into it. */
export function draftOf(entry?: Entry): Draft | undefined {
  if (!entry) return undefined;
  const { draft, post, isReceipt } = provenanceOf(entry);
  if (!draft && (post ?? isReceipt)) return undefined;
  // The server has written the earlier input into its reply, where it no longer counts as typed.
  return { url: draft?.url ?? entry.url, fields: { ...draft?.fields, ...entry.fields } };
}

/** The address of the view's form, where it shows one with errors. */
function formAddressOf({ draft }: Provenance): URL | undefined {
  const url = draft && toUrl(draft.url);
  return url && isLocal(url) ? url : undefined;
}

/** Notes the age and the draft of each page, and has Back ask anew for a form whose errors are outdated. */
export function keepDrafts(kernel: Kernel): void {
  const { history } = kernel;
  let draft: Draft | undefined;

  resumeDraft(history.current);
  kernel.tap('begin', (visit) => {
    if (visit.isTraversal) returnToForm(history.current, visit);
  });
  kernel.tap('beforeMorph', ({ isUnsafe }, { incoming }) => {
    draft = undefined;
    if (!isUnsafe || !incoming || !isRefusal(incoming)) return;
    history.save();
    draft = draftOf(history.shown);
  });
  kernel.tap('afterMorph', ({ isUnsafe, inPlace, isTraversal, history: mode, kind }) => {
    const view = provenanceOf(history.shown);
    if (isTraversal && view.post) return;
    if (isUnsafe || isTraversal) view.draft = draft;
    if (inPlace && !mode && kind.name !== 'reload') return;
    view.since = latestMark();
    if (!isUnsafe) view.isReceipt = undefined;
  });
}

/** Some frameworks send a form's errors with status 200. */
function isRefusal({ reply, fragments }: Incoming): boolean {
  if (reply.redirected) return false;
  return reply.status >= 400 || fragments.some((root) => root.querySelector('[aria-invalid=true i]'));
}

function returnToForm(entry: Entry, visit: Visit): void {
  const view = provenanceOf(entry);
  const url = formAddressOf(view);
  if (!url || (view.post && !changeSince(view.since))) return;
  entry.fields = draftOf(entry)?.fields;
  view.post = undefined;
  visit.url = url;
  Object.assign(visit.page, { location: url, key: keyOf(url) });
}

/** For the page that the browser has loaded. */
function resumeDraft(entry: Entry): void {
  const view = provenanceOf(entry);
  const isBack = navigationTiming()?.type === 'back_forward' || entry.traversed;
  if (!isBack) view.draft = undefined;
  // The browser may have asked with a GET, and got the form empty.
  else if (view.draft && !view.post) entry.fields = draftOf(entry)?.fields;
}
