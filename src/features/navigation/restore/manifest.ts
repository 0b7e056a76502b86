import type { Manifest } from '../../../session';
import { onAbort } from '../../../shared/timing';

export const manifest: Manifest<object, object, WeakSet<Node>> = {
  name: 'restore',
  // A "show password" button leaves no trace of the field's type, and may be pressed before the code has come.
  begin({ signal }) {
    const passwords = new WeakSet<Node>();
    const observer = new MutationObserver((records) => {
      for (const { target, oldValue } of records) if (oldValue?.toLowerCase() === 'password') passwords.add(target);
    });
    observer.observe(document, { subtree: true, attributeFilter: ['type'], attributeOldValue: true });
    onAbort(signal, () => observer.disconnect());
    return passwords;
  },
};
