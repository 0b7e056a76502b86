import { FIELDS, isField } from '../../morph/fields';
import { paintAboveFolds } from '../../morph/fold';
import { pairUp, type Pair } from '../../morph/fragments';
import { kindOf } from '../../morph/match';
import { scriptsIn } from '../../morph/scripts';
import { swap } from '../../morph/swap';
import { all } from '../../shared/dom';
import { isSafe } from '../../shared/forms';
import { says } from '../network/cache';
import { capture } from '../history/capture';
import { dropSelection, moveFocus } from '../page/focus';
import { newView } from '../history/history';
import { applyReferrerRule, referrerRuleOf, takeRefresh, scheduleRefresh } from '../page/metadata';
import { position } from '../page/position';
import type { Plan } from './prepare';
import { restoreFields, restoreScrollers } from '../history/restore';
import type { Session } from '../session';
import type { Committed, Visit } from '../types';

/** The commit of a visit to another page. */
export function enterPage(session: Session, visit: Visit, plan: Plan): Committed {
  const { history, hooks, directives } = session;
  const { page, element } = visit;
  const { reply } = plan;
  const next = visit.document;
  const isTraversal = visit.type === 'popstate';
  const saved = isTraversal ? { ...history.current, fields: { ...history.current.fields } } : undefined;
  const typing = next && typingIn(visit, next);
  const focused = document.activeElement as HTMLInputElement;
  const source = !typing && element && focused?.form === element ? focused : element;

  leavePage(session, visit, plan);
  writeEntry(session, visit, plan);
  const pairs = next ? pairUp(page.fragments, document, next) : [];
  const spared = `${directives.selector('morph', 'preserve')},${directives.selector('morph', 'attrs')}`;
  const leaving = pairs.map(([live]) => live);
  session.scrolled.reset((pane) => !pane.closest(spared) && leaving.some((root) => root.contains(pane)));
  dropSelection(leaving);
  // Leaving has just saved the fields once more.
  if (reply?.headers.has('X-SPX-Reset') && !reply.shown) history.entries.forgetInput();
  session.show(page);

  let roots: Element[] = [];
  if (reply && next) {
    const { shown } = reply;
    const title = next.querySelector('title');
    const rule = referrerRuleOf(next, reply.headers);
    const refresh = takeRefresh(next, reply.headers);
    plan.head?.commit();
    // A script may have changed the title, or added one of its own.
    if ((title || plan.head) && document.title !== page.title) document.title = page.title;
    if (plan.head && rule !== session.referrerRule) applyReferrerRule((session.referrerRule = rule));
    if (refresh) scheduleRefresh(refresh, session);
    session.encoding = reply.encoding;
    session.reply = isSafe(visit.method) ? reply : undefined;

    const morphed = pairs.filter(([old, incoming]) => hooks.emit('render', { page, old, new: incoming }, element));
    const startsAfresh = ([live, incoming]: Pair): boolean =>
      plan.scripts!.some((script) => incoming.contains(script)) || scriptsIn([live]).some((script) => !script.src);
    roots = session.base.record(
      { selectors: page.fragments, source: () => session.documents.take(reply, !!shown) },
      () =>
        swap(morphed, {
          directives,
          parser: session.parser,
          startsAfresh,
          typing,
          isForeign: (node) => session.base.isForeign(node),
        }),
    );
  }
  const rendered = plan.render?.();
  page.title = document.title;
  if (saved) restoreFields(saved.fields, roots);

  let scriptsRan!: () => void;
  const isAtTop = position(session, visit, saved, new Promise((resolve) => (scriptsRan = resolve)));
  return {
    roots,
    draw: () => (isAtTop && plan.folds?.length ? paintAboveFolds(plan.folds, spared, session.viewSignal) : rendered),
    settle(): void {
      if (saved) restoreFields(saved.fields, roots);
      if (saved) restoreScrollers(saved, directives);
      scriptsRan();
      session.announce(document.title || location.pathname);
      moveFocus(roots, source, !isAtTop);
    },
  };
}

function leavePage(session: Session, visit: Visit, { reply }: Plan): void {
  session.traffic.abort((other) => other.inPlace);
  const merged = session.components.mergeSelectors();
  if (visit.options.cache === 'update') capture(session);
  else if (merged.length) capture(session, merged);
  // A redirect often comes with a new cookie, which pages fetched ahead know nothing of.
  if (reply?.redirected) for (const copy of session.cache.copies) copy.awaited = 0;
}

function writeEntry({ history }: Session, visit: Visit, { reply }: Plan): void {
  const { page, method } = visit;
  const view = newView();
  if (reply && !isSafe(method) && !reply.redirected) {
    const { html, status, headers, encoding } = reply;
    view.post = { html: html!, status, headers: [...headers], encoding, private: says(reply, 'no-store') };
  }
  if (visit.history) return history.write(visit.history, page.location, view, page.fragments);
  if (visit.type !== 'popstate') return;
  history.save();
  history.shown = history.current;
  if (page.location.href !== location.href) history.write('replace', page.location);
}

/** The focused field of a GET form that changes only the query, with its counterpart in the reply. */
function typingIn({ element, method, page, from }: Visit, next: Document): Pair | undefined {
  const field = document.activeElement;
  if (!field || !isField(field) || field.form !== element || !isSafe(method)) return;
  const namesakes = (root: Document): Element[] => all(root, FIELDS).filter((each) => kindOf(each) === kindOf(field));
  const counterpart = namesakes(next)[namesakes(document).indexOf(field)];
  return counterpart && page.location.pathname === from.location.pathname ? [field, counterpart] : undefined;
}
