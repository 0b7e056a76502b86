/* eslint-disable browsers/floor -- `play` comes here only where the browser has view transitions. */
import type { Session } from '../../entries';
import { listen } from '../../shared/dom';
import { onAbort } from '../../shared/timing';
import type { Stage } from './types';

/** Swaps inside a View Transition. `interrupt` ends it, and is missing where a click must not. */
export async function playViewTransition(
  session: Session,
  { signal }: Stage,
  swap: () => Promise<void>,
  interrupt?: () => void,
): Promise<void> {
  // A sheet leaves no trace on the elements, and passes a strict CSP.
  const sheet = new CSSStyleSheet();
  const nameElements = (): void => {
    const named = session.directives.all(document, 'transition-name').filter(isInView);
    const rules = named.map((element) => namingRule(session, element));
    sheet.replaceSync(rules.join(''));
  };
  nameElements();
  document.adoptedStyleSheets.push(sheet);

  const transition = document.startViewTransition(() => swap().then(nameElements));
  onAbort(signal, () => {
    transition.skipTransition();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
  });
  // While the browser shows its snapshots, each click lands on `<html>`.
  const passOn = (event: MouseEvent): void => {
    if (!interrupt || event.target !== document.documentElement) return;
    interrupt();
    const link = document.elementFromPoint(event.x, event.y)?.closest('a');
    link?.dispatchEvent(new MouseEvent('click', event));
  };
  listen('click', passOn, signal);
  // It rejects where the browser skips the animation, which still swaps.
  transition.ready.catch(() => {});
  await transition.finished;
}

/** The CSS rule that makes an element a part of the transition by itself. */
function namingRule({ directives }: Session, element: Element): string {
  const attribute = directives.name('transition-name');
  const value = CSS.escape(element.getAttribute(attribute) ?? '');
  const name = CSS.escape(directives.word(element, 'transition-name') ?? '');
  const effect = CSS.escape(directives.word(element, 'transition') ?? 'shared');
  const selector = `[${attribute}="${value}"]:not(${directives.selector('ignore')} *)`;
  return `${selector}{view-transition-name:${name};view-transition-class:spx-${effect}}`;
}

/** Each name costs a snapshot, and a shared element that is out of view would fly across the window. */
function isInView(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}
