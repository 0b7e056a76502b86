// A refresh leaves a form with edits as it is. A new `lock_version` under the old text would pass off a stale edit.
import { FIELDS, fieldsOf, type Field } from '../../../morph/fields';
import type { Pair } from '../../../morph/fragments';
import { claimChildren, writeAttribute } from '../../../morph/update';
import type { Kernel } from '../../../session';
import { all, idOf, parentElementOf, remove } from '../../../shared/dom';
import { namesakesOf } from '../../../shared/forms';
import { isAntiForgeryToken } from '../../../shared/tokens';

/** Runs an update of the pairs, whose reply is first made to hold these forms and fields as the page has them. */
export function keepingEdits<T>(
  kernel: Kernel,
  edited: (HTMLFormElement | Field)[],
  pairs: Pair[],
  update: () => T,
): T {
  const focused = document.activeElement as HTMLElement | null;
  const standIns = new Map<Element, Element>();
  for (const element of edited) {
    const pair = pairs.find(([root]) => root.contains(element));
    if (pair && element instanceof HTMLFormElement) keepForm(kernel, element, pair, standIns);
    else if (pair) keepField(kernel, element as Field, pair, standIns);
  }
  const result = update();
  for (const [live, standIn] of standIns) {
    standIn.removeAttribute(kernel.directives.name('morph'));
    const parent = parentElementOf(standIn);
    if (standIn.ownerDocument !== document || !parent) continue;
    // The update has replaced what was around it.
    if (live.isConnected) remove(standIn);
    else standIn.replaceWith(live);
    claimChildren(kernel, parent);
    if (live.contains(focused)) focused?.focus({ preventScroll: true });
  }
  return result;
}

function keepForm(kernel: Kernel, form: HTMLFormElement, roots: Pair, standIns: Map<Element, Element>): void {
  const standInFor = (live: Element): Element => createStandIn(kernel, live, roots, standIns);
  const { container, next } = surroundingsOf(form, roots);
  const namesakes = container === form ? [next] : namesakesOf(form, next);
  const [successor] = namesakes.length === 1 && namesakesOf(form, container).length <= 1 ? namesakes : [];
  if (successor) renewToken(kernel, form, successor);
  if ([...standIns.keys()].some((kept) => kept.contains(form))) return;

  for (const field of fieldsOf(form).filter((each) => !form.contains(each))) {
    const isSame = (each: Field): boolean => each.name === field.name && each.getAttribute('form') === idOf(form);
    all<Field>(roots[1], '[form][type=hidden i]').find(isSame)?.replaceWith(standInFor(field));
  }
  if (successor && successor !== roots[1] && pathTo(form, container) === pathTo(successor, next)) {
    successor.replaceWith(standInFor(form));
  } else {
    keepSurroundings(kernel, form, roots, standIns);
  }
}

/** A field outside any form is updated as usual, unless the server has dropped it. */
function keepField(kernel: Kernel, field: Field, roots: Pair, standIns: Map<Element, Element>): void {
  if ([...standIns.keys()].some((kept) => kept.contains(field))) return;
  if (idOf(field) && roots[1].querySelector(`#${CSS.escape(idOf(field))}`)) return;
  const { container, next, branch } = surroundingsOf(field, roots);
  const isRowDropped = branch && branch !== field && isWithdrawn(kernel, branch, next);
  const sent = kernel.live.base.document;
  const count = (root: Element): number => all<Field>(root, FIELDS).filter(({ name }) => name === field.name).length;
  const isDropped = count(next) < count(sent.getElementById(idOf(container)) ?? sent.body);
  if (isDropped || isRowDropped) keepSurroundings(kernel, field, roots, standIns);
}

function createStandIn(kernel: Kernel, live: Element, roots: Pair, standIns: Map<Element, Element>): Element {
  const standIn = roots[1].ownerDocument.importNode(live, true);
  standIn.setAttribute(kernel.directives.name('morph'), 'preserve');
  standIns.set(live, standIn);
  return standIn;
}

/** Keeps as little around the element as can be told apart. */
function keepSurroundings(kernel: Kernel, element: Element, roots: Pair, standIns: Map<Element, Element>): void {
  const standInFor = (live: Element): Element => createStandIn(kernel, live, roots, standIns);
  const { container, next, branch } = surroundingsOf(element, roots);
  if (branch && isWithdrawn(kernel, branch, next)) {
    next.insertBefore(standInFor(branch), next.children[all(container, ':scope>*').indexOf(branch)] ?? null);
  } else if (next !== roots[1]) {
    // Nothing tells which part of the reply it is, so all that is around it stays too.
    next.replaceWith(standInFor(container));
  } else {
    next.setAttribute(kernel.directives.name('morph'), 'preserve');
  }
}

/** The nearest container of the form that the reply has too, and its child that leads to the form. */
function surroundingsOf(
  form: Element,
  [root, nextRoot]: Pair,
): { container: Element; next: Element; branch?: Element } {
  let branch = form;
  if (form === root) return { container: root, next: nextRoot };
  for (let container = parentElementOf(form); container && container !== root; container = parentElementOf(container)) {
    const next = nextRoot.ownerDocument.getElementById(idOf(container));
    if (next && nextRoot.contains(next)) return { container, next, branch };
    branch = container;
  }
  return { container: root, next: nextRoot, branch };
}

/** An update takes the fields out of a form whose wrappers change: `<div><form>` to `<section><form>`. */
function pathTo(element: Element, container: Element): string {
  const parent = parentElementOf(element);
  return parent && parent !== container ? `${pathTo(parent, container)} ${parent.localName}` : '';
}

/** Whether the server sent this element before and no longer does: `<li id="comment-7">`, or the form itself. */
function isWithdrawn({ live: { base } }: Kernel, branch: Element, next: Element): boolean {
  const isIn = (root: ParentNode): boolean =>
    branch.localName === 'form'
      ? namesakesOf(branch, root).length > 0
      : !!idOf(branch) && all(root, `#${CSS.escape(idOf(branch))}`).length > 0;
  return isIn(base.document) && !isIn(next);
}

function renewToken(kernel: Kernel, form: HTMLFormElement, successor: Element): void {
  const fresh = all<Field>(successor, FIELDS).filter(isAntiForgeryToken);
  for (const token of fieldsOf(form).filter(isAntiForgeryToken)) {
    const source = fresh.find(({ name }) => name === token.name);
    if (source) writeAttribute(kernel, token, source, 'value');
  }
}
