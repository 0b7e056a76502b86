// What becomes of a page that is shown though it is outdated.
import { editedFields, FIELDS, hasEditorText } from '../../../morph/fields';
import { fragmentsFor, type Kernel } from '../../../session';
import { all, listen } from '../../../shared/dom';
import { isLikelyToAct } from '../../../shared/hazards';
import { provenanceOf, serviceOf } from '../../contract';

/** The fields that Back does not fill in again. */
const NEVER_RESTORED = '[type=password i],[type=file i],[autocomplete~=off i],[autocomplete~=off i] *';

/** After a write. Other documents may have been loaded since, so all of the page may be outdated. */
export async function renewPage(kernel: Kernel): Promise<void> {
  const { signal } = kernel.shown;
  await kernel.features.ensure('update');
  if (signal.aborted) return;
  const canUpdate = !!serviceOf(kernel, 'update');
  // Where scripts set up a whole new body for each page, as under the drop-in, an update would bring dead elements.
  const startsAfresh = !kernel.config.reuse && fragmentsFor(kernel).includes('body');
  const isSwap = !canUpdate || startsAfresh || !!provenanceOf(kernel.history.shown).draft;
  if (isSwap && wouldLoseInput()) return;
  await serviceOf(kernel, 'refresh')?.refresh({
    options: isSwap ? {} : { target: 'body' },
    isSwap,
    skipsScripts: true,
  });
}

/** After a reset: hides the page at once, and has the browser load it with a GET. */
export function replacePage(kernel: Kernel): void {
  const { history, live, signal } = kernel;
  hideAndReload();
  // Any other navigation would call the reload off and leave the page hidden for good, so it starts no more visits.
  kernel.use('navigate', async () => kernel.shown.page);
  // Back to another page is then the browser's. Back within this one makes no visit.
  live.needsFullLoad = 'the visitor has been reset';
  listen('popstate', () => history.current === history.shown && hideAndReload(), signal);
  listen('pageshow', ({ persisted }) => persisted && hideAndReload(), signal);
}

function hideAndReload(): void {
  // A modal dialog does not inherit its visibility.
  for (const root of all(document, 'html,dialog')) {
    // An animation needs no permission from a security policy.
    const hidden = { visibility: 'hidden', opacity: 0 };
    root.animate([hidden, hidden], { fill: 'forwards' });
  }
  // The browser may yet fill them in, and they would then be saved.
  for (const field of all(document, FIELDS)) field.remove();
  // Rewriting the entry makes the browser forget that it came from a POST. An address such as `/logout` would act again.
  const url = new URL(document.URL);
  history.replaceState(history.state, '', isLikelyToAct(url) ? new URL('/', url) : url);
  location.reload();
}

function wouldLoseInput(): boolean {
  return editedFields().some((field) => field.matches(NEVER_RESTORED)) || hasEditorText(document);
}
