import { FIELDS, isField } from '../../morph/fields';
import { pairUp, type Pair } from '../../morph/fragments';
import { kindOf } from '../../morph/match';
import { scriptsIn } from '../../morph/scripts';
import { swap } from '../../morph/swap';
import { all } from '../../shared/dom';
import { moveFocus } from '../../shared/focus';
import { sparedSelector } from '../../shared/selectors';
import { hashOf } from '../../shared/url';
import { newView } from '../history/history';
import type { Kernel } from '../kernel';
import { dropSelection } from '../page/focus';
import { applyReferrerRule, extractRefresh, referrerRuleOf, scheduleRefresh } from '../page/metadata';
import { position } from '../page/position';
import { clearTarget } from '../page/target';
import type { Committed, Incoming, Plan, Visit } from '../types';

/** The commit of a visit to another page. */
export function enterPage(kernel: Kernel, visit: Visit, plan: Plan): Committed {
  const { history, memories } = kernel;
  const { page } = visit;
  const { incoming } = plan;
  const restore = visit.isTraversal ? memories.restorerFor(history.current) : undefined;
  const savedScroll = visit.isTraversal ? history.current.scroll : undefined;
  const typing = incoming && typingIn(visit, incoming.document);
  const source = typing ? visit.element : sourceOf(visit);

  const pairs = leavePage(kernel, visit, incoming);
  kernel.shown.show(page);
  const cached = kernel.cache.peek(page.key);
  if (cached) cached.page.visits = page.visits;
  if (incoming) enterHead(kernel, visit, plan, incoming);
  kernel.moments.emit('beforeSwap', visit);
  const roots = incoming ? swapFragments(kernel, visit, { plan, incoming, pairs, typing }) : [];
  const drawing = plan.render?.();
  page.title = document.title;

  const restoreEntry = (): void => restore?.({ roots });
  const scriptsRan = new AbortController();
  const isAtTop = position(kernel, visit, { savedScroll, restore: restoreEntry, scriptsRan: scriptsRan.signal });
  return {
    roots,
    isSwap: true,
    isAtTop,
    drawing,
    settle(): void {
      // Scripts may have added what the entry remembers.
      restoreEntry();
      scriptsRan.abort();
      kernel.live.announce(document.title || location.pathname);
      moveFocus(roots, source, !isAtTop || visit.isTraversal);
    },
  };
}

/** Ends the page that is shown, and writes the history entry of the next. Returns the fragments that will change. */
function leavePage(kernel: Kernel, visit: Visit, incoming?: Incoming): Pair[] {
  const reply = incoming?.reply;
  kernel.traffic.abort((other) => other.inPlace);
  const pairs = incoming ? pairUp(visit.page.fragments, document, incoming.document) : [];
  kernel.moments.emit('leave', visit, pairs);
  // A redirect often comes with a new cookie, which pages fetched ahead know nothing of.
  if (reply?.redirected) for (const copy of kernel.cache.copies) copy.freshUntil = 0;
  writeEntry(kernel, visit);
  // Leaving has just saved the fields once more.
  if (visit.isReset) kernel.history.entries.forgetInput();

  const leaving = pairs.map(([live]) => live);
  const spared = sparedSelector(kernel.directives);
  kernel.scrolled.reset((pane) => !pane.closest(spared) && leaving.some((root) => root.contains(pane)));
  dropSelection(leaving);
  return pairs;
}

function writeEntry({ history }: Kernel, visit: Visit): void {
  const { page } = visit;
  if (visit.history) {
    if (!hashOf(page.location)) clearTarget(history);
    history.write(visit.history, page.location, newView(), page.fragments);
  } else if (visit.isTraversal) {
    history.save();
    history.shown = history.current;
    if (page.location.href !== location.href) history.write('replace', page.location);
  }
}

/** Takes on what the reply says of the document as a whole. */
function enterHead(kernel: Kernel, visit: Visit, { head }: Plan, { document: next, reply }: Incoming): void {
  const { live, shown } = kernel;
  const hasTitle = next.querySelector('title');
  const rule = referrerRuleOf(next, reply.headers);
  const refresh = extractRefresh(next, reply.headers);
  head?.commit();
  // A script may have changed the title, or added one of its own.
  if ((hasTitle || head) && document.title !== visit.page.title) document.title = visit.page.title;
  if (head && rule !== live.referrerRule) {
    live.referrerRule = rule;
    applyReferrerRule(rule);
  }
  if (refresh) scheduleRefresh(refresh, shown.signal, () => kernel.traffic.isLeaving);
  shown.encoding = reply.encoding;
  shown.reply = visit.isUnsafe ? undefined : reply;
}

export function swapFragments(
  { live, hooks, directives, parser, documents, config, engines }: Kernel,
  { page, element }: Visit,
  { plan, incoming, pairs, typing }: { plan: Plan; incoming: Incoming; pairs: Pair[]; typing?: Pair },
): Element[] {
  const { reply } = incoming;
  const wasShown = !!reply.shown;
  const allowed = pairs.filter(([old, next]) => hooks.emit('render', { page, old, new: next }, element));
  const startsAfresh = ([old, next]: Pair): boolean =>
    plan.startsAfresh?.(next) ||
    plan.scripts.some((script) => next.contains(script)) ||
    scriptsIn([old]).some((script) => !script.src);
  const isForeign = (node: Node): boolean => live.base.isForeign(node);
  const source = (): Document => documents.consume(reply, wasShown);
  const [morph = swap] = engines;
  return live.base.record({ selectors: page.fragments, source, pairs: allowed }, () =>
    morph(allowed, { directives, parser, startsAfresh, typing, isForeign, reuse: config.reuse }),
  );
}

/** The element that led here: the form's focused control, or else the link or form. */
function sourceOf({ element }: Visit): Element | undefined {
  const focused = document.activeElement as HTMLInputElement | null;
  return element && focused?.form === element ? focused : element;
}

/** The focused field of a GET form that changes only the query, with its counterpart in the reply. */
function typingIn({ element, isUnsafe, page, from }: Visit, next: Document): Pair | undefined {
  const field = document.activeElement;
  if (!field || !isField(field) || field.form !== element || isUnsafe) return undefined;
  const namesakes = (root: Document): Element[] => all(root, FIELDS).filter((each) => kindOf(each) === kindOf(field));
  const counterpart = namesakes(next)[namesakes(document).indexOf(field)];
  return counterpart && page.location.pathname === from.location.pathname ? [field, counterpart] : undefined;
}
