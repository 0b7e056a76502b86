// A form's fields shadow its properties (`form.id`, `form.remove`, `form.children`),
// so code that handles any element goes through these and through attributes.

export function attributeOf(element: Element, name: string): string | null {
  return Element.prototype.getAttribute.call(element, name);
}

export function setAttribute(element: Element, name: string, value: string): void {
  Element.prototype.setAttribute.call(element, name, value);
}

export function idOf(element: Element): string {
  return attributeOf(element, 'id') ?? '';
}

/** `<input name="parentNode">` would make a form its own ancestor. */
export function parentOf(node?: Node | null): (ParentNode & Node) | null {
  return node ? Reflect.get(Node.prototype, 'parentNode', node) : null;
}

export function parentElementOf(node?: Node | null): HTMLElement | null {
  return node ? Reflect.get(Node.prototype, 'parentElement', node) : null;
}

export function remove(node: Node): void {
  // Asking a form for a method makes it search its fields first, and anew after each change.
  const parent = parentOf(node);
  if (parent) Node.prototype.removeChild.call(parent, node);
}

export function isElement(node: unknown): node is Element {
  return (node as Node | undefined)?.nodeType === 1;
}

export function matches(element: Element, selector: string): boolean {
  return Element.prototype.matches.call(element, selector);
}

export function precedes(node?: Node, other?: Node): boolean {
  if (!node || !other) return false;
  return Boolean(node.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING);
}

export function all<T extends Element = Element>(root: ParentNode, selector: string): T[] {
  return [...root.querySelectorAll<T>(selector)];
}

/**
 * As `all` for a list of simple selectors, but one after the other and so not in document order. The browser finds the
 * elements of one tag some twenty times as fast as those of a list.
 */
export function allOfEach<T extends Element = Element>(root: ParentNode, selectors: string): T[] {
  return selectors.split(',').flatMap((selector) => all<T>(root, selector));
}

/** As `all`, but the root itself counts. */
export function within<T extends Element = Element>(root: Element, selector: string): T[] {
  const descendants = all<T>(root, selector);
  return matches(root, selector) ? [root as T, ...descendants] : descendants;
}

/** As `within`, but it also looks into open shadow roots, where there may be any. */
export function deepWithin<T extends Element>(root: Element, selector: string, hasShadowRoots?: boolean): T[] {
  if (!hasShadowRoots) return within(root, selector);
  const elements = within(root, '*').flatMap(withShadowContent);
  return elements.filter((element) => matches(element, selector)) as T[];
}

function withShadowContent(element: Element): Element[] {
  if (!element.shadowRoot) return [element];
  return [element, ...all(element.shadowRoot, '*').flatMap(withShadowContent)];
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties?: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), properties);
}

/** Listens on the window, ahead of the page's own listeners, until the signal aborts. */
export function listen<Type extends keyof WindowEventMap>(
  type: Type,
  listener: (event: WindowEventMap[Type]) => void,
  signal: AbortSignal,
): void {
  addEventListener(type, listener, { signal, capture: true, passive: true });
}

/** The referrer policy that the browser would apply to this link or form. */
export function referrerPolicyOf(element?: Element): ReferrerPolicy {
  if (/\bnoreferrer\b/i.test(element?.getAttribute('rel') ?? '')) return 'no-referrer';
  return element instanceof HTMLFormElement ? '' : ((element as HTMLAnchorElement)?.referrerPolicy as ReferrerPolicy);
}

export const prefersReducedMotion = (): boolean => matchMedia('(prefers-reduced-motion: reduce)').matches;
