// A custom element runs its code as soon as it is inserted. That code may read the page, or move or remove the
// element, so a swap leaves a comment in its place and inserts it last.
import { within } from '../shared/dom';

/** A comment in the page, and the element of the reply whose place it keeps. */
export type Slot = [place: Comment, element: Element];

/** Neighbours that enter the page with one call. */
type Run = [place: Comment, nodes: DocumentFragment];

interface Herald extends HTMLElement {
  onConnect?(): void;
}

/** In a parsed reply, where nothing is defined, this matches every custom element. */
export const UNDEFINED = ':not(:defined)';
const HERALD = 'spx-herald';
/** Chromium refuses callbacks that are nested about forty deep. */
const MAX_NESTING = 24;

/** The elements of a reply that will run code as they enter the page. */
export function customElementsIn(root: Element): Element[] {
  return within(root, UNDEFINED).filter((element) =>
    customElements.get(element.getAttribute('is') ?? element.localName),
  );
}

/** Fills the slots, which come in document order, and calls `finish`. Only then do the custom elements connect. */
export function insertTogether(slots: Slot[], finish: () => void): void {
  const runs = toRuns(slots);
  insertNested(runs.splice(0, MAX_NESTING), finish);
  for (const [place, nodes] of runs) place.replaceWith(nodes);
}

function toRuns(slots: Slot[]): Run[] {
  const runs: Run[] = [];
  for (const [place, element] of slots) {
    const [start, nodes] = runs.at(-1) ?? [];
    const between = start?.nextSibling;
    if (between instanceof Text && between.nextSibling === place) nodes?.append(between);
    if (nodes && start?.nextSibling === place) {
      nodes.append(element);
      place.remove();
    } else {
      const own = new DocumentFragment();
      own.append(element);
      runs.push([place, own]);
    }
  }
  return runs;
}

/**
 * The elements of one insertion connect in order, once all are in place. So each run is led by an element of ours,
 * which inserts the run before it: by the time that the first run connects, the last is in the page.
 */
function insertNested(runs: Run[], finish: () => void): void {
  const [place, nodes] = runs.pop() ?? [];
  if (!place || !nodes) return finish();
  if (!place.isConnected) return insertNested(runs, finish);
  const herald = createHerald();
  herald.onConnect = (): void => {
    herald.remove();
    insertNested(runs, finish);
  };
  place.replaceWith(herald, nodes);
}

function createHerald(): Herald {
  if (!customElements.get(HERALD)) {
    customElements.define(
      HERALD,
      class extends HTMLElement {
        connectedCallback(this: Herald): void {
          this.onConnect?.();
        }
      },
    );
  }
  return document.createElement(HERALD);
}
