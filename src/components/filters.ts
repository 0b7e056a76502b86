import { normalize } from './names';

const MODIFIERS = ['ctrl', 'alt', 'shift', 'meta'] as const;
const KEY_NAMES: Record<string, string> = { esc: 'escape', space: ' ', comma: ',', period: '.' };

/** Whether the event has the key and exactly the modifiers of a filter such as `['ctrl', 'k']`. No filter takes all. */
export function passesFilter(event: KeyboardEvent, filter: string[]): boolean {
  if (!filter.length) return true;
  // The key belongs to an input method, as the Enter that confirms a word does. Safari has ended `isComposing` by then.
  if (event.keyCode === 229) return false;
  const mod = /Mac|iP/.test(navigator.platform) ? 'meta' : 'ctrl';
  const wanted = new Set(filter.map((word) => (word === 'mod' ? mod : word)));
  // Autofill sends key events that have no key.
  const pressed = event.key?.toLowerCase();
  const hasModifiers = MODIFIERS.every((name) => {
    const isHeld = event[`${name}Key`];
    // Whether a sign such as `?` takes Shift depends on the keyboard.
    const isFree = name === 'shift' && /^[^\p{L} ]$/u.test(pressed);
    return wanted.delete(name) ? isHeld : !isHeld || isFree;
  });
  const isPressed = (key: string): boolean => [KEY_NAMES[key] ?? key, `arrow${key}`, normalize(key)].includes(pressed);
  return hasModifiers && [...wanted].every(isPressed);
}
