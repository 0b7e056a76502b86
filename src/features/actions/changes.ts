import type { Page } from '../../shared/page';
import type { Session } from '../contract';

export interface ChangeDetail {
  page: Page;
  /** The element of the reply that the change comes from. */
  source: Element;
}

/** Fires `spx:before-change`. Returns whether the change may be made; `spx:after-change` then follows the swap. */
export type BeforeChange = (page: Page, target: Element, source: Element) => boolean;

declare global {
  interface GlobalEventHandlersEventMap {
    'spx:before-change': CustomEvent<ChangeDetail>;
    'spx:after-change': CustomEvent<ChangeDetail>;
  }
}

/** Fires events on each element that a reply changes. */
export function watchChanges(session: Session): BeforeChange {
  const allowed: { target: Element; detail: ChangeDetail }[] = [];
  const beforeChange: BeforeChange = (page, target, source) => {
    const isAllowed = fire('spx:before-change', target, { page, source });
    if (isAllowed) allowed.push({ target, detail: { page, source } });
    return isAllowed;
  };

  session.on('render', beforeChange);
  session.on('after-swap', () => {
    for (const { target, detail } of allowed.splice(0)) {
      // A root is replaced where it cannot be morphed.
      fire('spx:after-change', target.isConnected ? target : detail.source, detail);
    }
  });
  return beforeChange;
}

function fire(type: string, target: Element, detail: ChangeDetail): boolean {
  return target.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, cancelable: true }));
}
