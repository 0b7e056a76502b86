// The first run finds a route through the site, and the others take the same steps.
import { CheckError } from './errors';
import type { Frontier } from './frontier';
import type { Step, Tab, View } from './tab';

/** The steps that one tab takes. */
export type Leg = Step[];

/** What a run saw at each step that led to a page. */
export type Views = Map<Step, View>;

export interface Walker {
  openTab(): Promise<Tab>;
  onStep(step: Step): void;
}

export interface Route {
  legs: Leg[];
  views: Views;
  /** The links that led to no page without the library. */
  deadEnds: string[];
}

const LINKS_PER_LEG = 10;

export class Explorer {
  readonly #walker: Walker;
  readonly #frontier: Frontier;
  readonly #route: Route = { legs: [], views: new Map(), deadEnds: [] };
  #linksLeft: number;

  constructor(walker: Walker, frontier: Frontier, pages: number) {
    this.#walker = walker;
    this.#frontier = frontier;
    this.#linksLeft = pages - 1;
  }

  async explore(home: string): Promise<Route> {
    let start: string | undefined = home;
    while (start && this.#linksLeft > 0) {
      const left = this.#linksLeft;
      const tab = await this.#walker.openTab();
      await this.#walkLeg(tab, start);
      await tab.close();
      // A page that has lost its links must not keep the walk going.
      if (left === this.#linksLeft) this.#linksLeft--;
      start = this.#frontier.nextStart(home);
    }
    return this.#route;
  }

  async #walkLeg(tab: Tab, start: string): Promise<void> {
    this.#route.legs.push([]);
    const first = await this.#take(tab, { action: 'open', url: start });
    if (!first) throw new CheckError(`${start} did not finish loading, or is not a page.`);
    const trail = [first];
    const isInStep = await this.#followLinks(tab, trail, first);
    if (!isInStep) return;
    for (const step of stepsBack(trail.map(({ state }) => state.url))) {
      if (!(await this.#take(tab, step))) return;
    }
  }

  /** Returns whether the tab's history has one entry for each page of the trail. */
  async #followLinks(tab: Tab, trail: View[], first: View): Promise<boolean> {
    let here = first.state;
    while (trail.length <= LINKS_PER_LEG && this.#linksLeft > 0) {
      const url = this.#frontier.choose(here.url, await tab.links());
      if (!url) return true;
      this.#linksLeft--;
      const view = await this.#take(tab, { action: 'link', url });
      if (!view) {
        this.#route.deadEnds.push(url);
        const state = await tab.state();
        if (state?.documentId !== here.documentId || state.historyIndex !== here.historyIndex) return false;
        continue;
      }
      if (view.state.historyIndex !== here.historyIndex + 1) return false;
      trail.push(view);
      here = view.state;
    }
    this.#frontier.note(here.url, await tab.links());
    return true;
  }

  async #take(tab: Tab, step: Step): Promise<View | undefined> {
    this.#walker.onStep(step);
    this.#frontier.close(step.url);
    const view = await tab.take(step);
    if (!view) return undefined;
    this.#frontier.close(view.state.url);
    this.#route.legs.at(-1)?.push(step);
    this.#route.views.set(step, view);
    return view;
  }
}

/** Back, Forward, and Back to the start. Each page is shown twice, which is when listeners pile up. */
function stepsBack(trail: string[]): Step[] {
  const [last, ...earlier] = trail.toReversed();
  const backs = (): Step[] => earlier.map((url) => ({ action: 'back', url }));
  if (!last || earlier.length === 0) return [];
  return [...backs().slice(0, 1), { action: 'forward', url: last }, ...(earlier.length > 1 ? backs() : [])];
}

export async function replay({ openTab, onStep }: Walker, legs: Leg[]): Promise<Views> {
  const views: Views = new Map();
  for (const leg of legs) {
    const tab = await openTab();
    for (const step of leg) {
      onStep(step);
      const view = await tab.take(step);
      if (!view) break;
      views.set(step, view);
    }
    await tab.close();
  }
  return views;
}
