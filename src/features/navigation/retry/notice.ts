import { create } from '../../../shared/dom';

/** Shows that something did not load. Returns a function that takes the notice away. */
export function showNotice(attribute: string, onRetry: () => void, onClose: () => void): () => void {
  const focused = document.activeElement as HTMLElement | null;
  const notice = create('div', { role: 'alert', lang: 'en' });
  notice.setAttribute(attribute, '');
  notice.style.cssText =
    'position:fixed;inset:auto 16px 16px;z-index:2147483647;width:fit-content;margin:auto;padding:8px 16px;' +
    'border:1px solid;border-radius:8px;background:Canvas;color:CanvasText';
  notice.append('This could not be loaded.', button('Try again', onRetry), button('Close', onClose));
  // A modal dialog makes all else inert.
  (document.querySelector('dialog:modal') ?? document.body).append(notice);
  return () => {
    if (notice.contains(document.activeElement)) focused?.focus({ preventScroll: true });
    notice.remove();
  };
}

function button(textContent: string, onclick: () => void): HTMLButtonElement {
  const element = create('button', { type: 'button', textContent, onclick });
  element.style.cssText = 'min-height:44px;margin-inline-start:12px;padding:0 12px;font:inherit';
  return element;
}
