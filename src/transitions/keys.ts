import type { Session } from '../index';
import { namesIn } from './names';

const TAKES_ALL = 'input,textarea,select,video,audio';
const ALSO_TAKEN_BY: Record<string, string> = { space: ',button,summary', enter: ',button,summary,a' };

/** Follows the `spx-key` link whose key is pressed. */
export function bindKeys({ directives, signal }: Session): void {
  const onKey = (event: KeyboardEvent): void => {
    const target = event.composedPath()[0] as HTMLElement;
    const key = event.key === ' ' ? 'space' : event.key?.toLowerCase();
    const isTaken = target.isContentEditable || target.matches?.(`${TAKES_ALL}${ALSO_TAKEN_BY[key] ?? ''}`);
    // Shift may be needed for a character. With any other key it selects or scrolls.
    const isModified = event.altKey || event.ctrlKey || event.metaKey || (event.shiftKey && key?.length > 1);
    if (isTaken || isModified || event.defaultPrevented) return;
    // What lies behind a modal dialog is out of reach.
    const links = directives.all(document.querySelector('dialog:modal') ?? document, 'key') as HTMLElement[];
    const link = links.find((each) => {
      const value = directives.get(each, 'key')!;
      // A bracket or a comma that stands alone is a key, and no part of a list.
      return [...namesIn(value), ...value.split(/\s+/)].includes(key);
    });
    if (!link) return;
    event.preventDefault();
    link.click();
  };
  addEventListener('keydown', onKey, { signal });
}
