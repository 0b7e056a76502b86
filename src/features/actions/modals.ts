import type { Session } from '../contract';
import { all } from '../../shared/dom';

/** Returns a function that brings each `spx-modal` dialog in step with its content. */
export function watchModals(session: Session): () => void {
  const { directives } = session;
  /** Those that have been opened for their content. One that the visitor closed stays closed. */
  const shown = new WeakSet<Element>();

  const syncDialog = (dialog: HTMLDialogElement): void => {
    const isEmpty = !dialog.children.length && !dialog.textContent.trim();
    if (isEmpty) {
      dialog.close();
      shown.delete(dialog);
      return;
    }
    if (!shown.has(dialog) && !dialog.matches(':modal')) {
      // A dialog that the server sent open is not modal.
      dialog.open = false;
      dialog.showModal();
    }
    shown.add(dialog);
  };
  const sync = (): void => {
    for (const dialog of all<HTMLDialogElement>(document, 'dialog')) {
      if (directives.isOn(dialog, 'modal')) syncDialog(dialog);
    }
  };

  session.on('render', (_, live, next) => {
    const wasShown = shown.has(live);
    shown.delete(live);
    // The morph would close a dialog that is about to be opened again.
    if (wasShown && live.matches(':modal')) next.setAttribute('open', '');
  });
  session.on('after-swap', sync);
  return sync;
}
