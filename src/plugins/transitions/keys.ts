import type { Session } from '../../entries';
import { namesIn } from './names';

const USES_EVERY_KEY = 'input,textarea,select,video,audio';

/** Follows the `spx-key` link whose key is pressed. */
export function bindKeys(session: Session): void {
  const onKey = (event: KeyboardEvent): void => {
    // Autofill sends key events that have no key.
    if (!event.key || event.defaultPrevented) return;
    const key = event.key === ' ' ? 'space' : event.key.toLowerCase();
    if (isModified(event, key) || usesKey(event.composedPath()[0], key)) return;
    const link = findLink(session, key);
    if (!link) return;
    event.preventDefault();
    link.click();
  };
  addEventListener('keydown', onKey, { signal: session.signal });
}

function isModified({ altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent, key: string): boolean {
  // Shift may be needed for a character. With any other key it selects or scrolls.
  return altKey || ctrlKey || metaKey || (shiftKey && key.length > 1);
}

/** Whether the key has a meaning of its own where it was pressed. */
function usesKey(target: EventTarget | undefined, key: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target instanceof HTMLElement && target.isContentEditable) return true;
  if (key === 'enter') return target.matches(`${USES_EVERY_KEY},button,summary,a`);
  if (key === 'space') return target.matches(`${USES_EVERY_KEY},button,summary`);
  return target.matches(USES_EVERY_KEY);
}

function findLink({ directives }: Session, key: string): HTMLElement | undefined {
  // What lies behind a modal dialog is out of reach.
  const scope = document.querySelector('dialog:modal') ?? document;
  const links = directives.all(scope, 'key') as HTMLElement[];
  return links.find((link) => {
    const value = directives.get(link, 'key') ?? '';
    // A bracket or a comma that stands alone is a key, and no part of a list.
    return namesIn(value).includes(key) || value.split(/\s+/).includes(key);
  });
}
