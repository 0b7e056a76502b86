// What the markup says about frames, in the page and in a reply.
import type { Kernel } from '../../session';
import { idOf, isElement, within } from '../../shared/dom';
import { formSetting } from '../../shared/forms';
import { toUrl } from '../../shared/url';

const OWN_DIRECTIVES = ['frame', 'modal', 'lazy', 'history', 'return', 'target', 'target-error', 'autoscroll'];
const WHOLE_WINDOW = ['_top', '_parent'];
const ADDRESSES = ['href', 'src', 'action', 'formaction', 'poster'];
/** An address that means the same on every page of the site, or that stays within the page. */
const SETTLED = /^\s*([/#]|[a-z][\w+.-]*:)/i;

export function selectorOf(frame: Element): string {
  return `#${CSS.escape(idOf(frame))}`;
}

export function isMarkedAsFrame({ directives }: Kernel, element: Element): boolean {
  if (element.localName === 'dialog' && directives.isOn(element, 'modal')) return true;
  return directives.isOn(element, 'frame') && directives.word(element, 'frame') !== '_top';
}

/** Whether the element is a frame. One that cannot be found again by its id gets a warning. */
export function isFrame(kernel: Kernel, element: Element): boolean {
  if (!isMarkedAsFrame(kernel, element)) return false;
  const isKnown = document.getElementById(idOf(element)) === element;
  if (!isKnown) kernel.log.warn(`needs an id of its own for ${kernel.directives.name('frame')}`, element);
  return isKnown;
}

/** `<dialog spx-frame>` and `<dialog spx-modal>` are the same thing. */
export function isModal(kernel: Kernel, element: unknown): element is HTMLDialogElement {
  return element instanceof HTMLDialogElement && isMarkedAsFrame(kernel, element);
}

/** The innermost frame around a link or form, unless something on the way there breaks out. */
export function frameAround(kernel: Kernel, element: Element, submitter?: Element | null): Element | undefined {
  const { directives } = kernel;
  const target = formSetting(element, submitter, 'target')?.toLowerCase() ?? '';
  if (WHOLE_WINDOW.includes(target) || directives.get(submitter, 'frame') !== undefined) return undefined;
  const frame = directives.closest(element, 'frame');
  const modal = directives.closest(element, 'modal');
  const nearest = frame && (!modal || modal.contains(frame)) ? frame : modal;
  return nearest && isFrame(kernel, nearest) ? nearest : undefined;
}

/** The element of the page that an id or a selector names. */
export function find(name = ''): Element | undefined {
  try {
    return document.getElementById(name.replace(/^#/, '')) ?? document.querySelector(name) ?? undefined;
  } catch {
    return undefined;
  }
}

export function isEmpty(frame: Element): boolean {
  return ![...frame.childNodes].some((node) => isElement(node) || (node instanceof Text && node.data.trim()));
}

/** Whether a version of a frame holds only what it shows until its `spx-src` has loaded. */
export function isStandIn(next: Element, served = ''): boolean {
  return isEmpty(next) || next.innerHTML.trim() === served.trim();
}

/** The `spx-src` that a reply's frame is still waiting for, as on the page that the frame began on. */
export function onwardSource({ directives }: Kernel, next: Element, url: URL, served: string): string | undefined {
  const written = directives.get(next, 'src');
  const source = written ? toUrl(written, url) : undefined;
  if (!source || !isStandIn(next, served) || source.href === url.href) return undefined;
  return written?.startsWith('/') ? written : source.href;
}

/** Keeps a frame what it is, however plainly the reply writes it. */
export function inheritDirectives({ directives }: Kernel, frame: Element, next: Element): void {
  const source = directives.name('src');
  next.removeAttribute(source);
  for (const name of [source, ...OWN_DIRECTIVES.map((each) => directives.name(each))]) {
    const value = frame.getAttribute(name);
    if (value !== null && !next.hasAttribute(name)) next.setAttribute(name, value);
  }
}

/** Gives a reply's frame the classes, role and ARIA attributes of its page's: `<div class="sidebar" aria-live="polite">`. */
export function inheritLooks(given: Element, next: Element): void {
  if (given.classList.length) next.className = [...new Set([...given.classList, ...next.classList])].join(' ');
  for (const { name, value } of given.attributes) {
    if (/^(role$|aria-(?!busy))/.test(name)) next.setAttribute(name, value);
  }
}

/** Makes the relative addresses in a reply's frame mean what they would on that reply's own page. */
export function resolveAddresses({ directives }: Kernel, next: Element, url: URL): void {
  const written = next.ownerDocument.querySelector('base[href]')?.getAttribute('href');
  const base = toUrl(written ?? '', url) ?? url;
  for (const form of within(next, 'form')) {
    if (!form.getAttribute('action')) form.setAttribute('action', url.href);
  }
  for (const name of [...ADDRESSES, directives.name('src')]) {
    for (const element of next.querySelectorAll(`[${name}]:not(script)`)) {
      const value = element.getAttribute(name) ?? '';
      const isRelative = !SETTLED.test(value) && (value || name === 'href');
      if (isRelative) element.setAttribute(name, toUrl(value, base)?.href ?? value);
    }
  }
}
