// The selectors in a feature's manifest are written with `spx-`, whatever the site's schema.
import type { Directives } from './directives';
import { isElement, matches } from './dom';

/** Whether this is an element that matches. */
export function isMarkup(subject: unknown, selector: string | undefined, directives: Directives): boolean {
  return !!selector && isElement(subject) && matches(subject, directives.rewrite(selector));
}

/** Whether the root, or an element in it, matches. */
export function hasMarkup(root: ParentNode, selector: string | undefined, directives: Directives): boolean {
  return !!selector && (isMarkup(root, selector, directives) || !!root.querySelector(directives.rewrite(selector)));
}
