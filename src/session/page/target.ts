import { hashOf } from '../../shared/url';
import type { History } from '../history/history';

/** Ends `:target` without changing the address, as trackers count each one that they see. */
export function clearTarget(history: History): void {
  const target = document.querySelector(':target');
  if (!target) return;
  if (!hashOf(location)) {
    // There is nothing to jump to, as after Back in WebKit, which forgets a target that leaves the page.
    target.replaceWith(target);
    return;
  }
  // A jump to a hash that names nothing leaves no target.
  const names = ['id', 'name'].flatMap((name) => target.getAttributeNode(name) ?? []);
  for (const name of names) target.removeAttributeNode(name);
  history.retarget();
  for (const name of names) target.setAttributeNode(name);
}
