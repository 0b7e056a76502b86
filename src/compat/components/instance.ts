import { Instance } from '../../components/instance';
import { StateEntry } from '../../components/state';
import { typeOf } from '../../components/values';

const TYPES: unknown[] = [String, Number, Boolean, Array, Object];

export class SpxInstance extends Instance {
  override missingNode(): null {
    return null;
  }

  protected override createEntry(key: string, declared: unknown, onEdit: () => void): StateEntry {
    // A function that is no type is the default itself, and is not called for one.
    const isValue = typeof declared === 'function' && !TYPES.includes(declared);
    return new WindowStateEntry(key, isValue ? () => declared : declared, onEdit);
  }
}

/** State whose attribute may name a property of the window. */
class WindowStateEntry extends StateEntry {
  override parse(initial: unknown, text: string): unknown {
    const value = readWindow(text);
    if (value === undefined) return super.parse(initial, text);
    if (initial === null || initial === undefined || typeOf(value) === typeOf(initial)) return value;
    return Object(value) === value ? undefined : super.parse(initial, String(value));
  }
}

/** The value that a text such as `window.shop.currency` names. Nothing is evaluated. */
function readWindow(text: string): unknown {
  const [root, ...path] = text.trim().split('.');
  if (root !== 'window' || !path.length) return undefined;
  try {
    return path.reduce<unknown>((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], window);
  } catch {
    // Some properties refuse to be read, as `localStorage` does where it is blocked.
    return undefined;
  }
}
