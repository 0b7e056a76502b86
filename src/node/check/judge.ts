// Tells what the library changes from what differs on each load.
import { pageOf } from './address';
import { compareTrees, withoutNumbers, type Difference } from './differences';
import type { Item } from './protocol';
import type { Step, View } from './tab';
import type { Route, Views } from './walk';

export interface Runs {
  route: Route;
  /** The later runs without the library. The first is the route's. */
  plain: Views[];
  library: Views[];
}

/** For each step that could be compared, what differs. */
export type Verdicts = Map<Step, Difference[]>;

/** The same fault on many pages is one finding. */
export function findingKeyOf({ kind, element, script, aspect }: Difference): string {
  return JSON.stringify([kind, element, script, aspect]);
}

const keyOf = ({ path, aspect }: Difference): string => path + aspect;

/** What differs between plain loads of one page. */
class Noise {
  readonly #keys = new Set<string>();
  readonly #gone = new Set<string>();

  add(difference: Difference): void {
    this.#keys.add(keyOf(difference));
    if (difference.gone) this.#gone.add(difference.gone);
  }

  covers(difference: Difference): boolean {
    const { path } = difference;
    const ancestors = [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
    return this.#keys.has(keyOf(difference)) || ancestors.some((ancestor) => this.#gone.has(ancestor));
  }
}

/** For each step, the differences that every run with the library has, and no run without it. */
export function judge({ route, plain, library }: Runs): Verdicts {
  const noises = noisesIn(route, plain);
  const plainErrors = [route.views, ...plain].flatMap((views) => [...views.values()].flatMap(({ errors }) => errors));
  const usualErrors = new Set(plainErrors.map(({ message }) => withoutNumbers(message)));
  const verdicts = new Map<Step, Difference[]>();
  for (const leg of route.legs) {
    for (const step of leg) {
      const expected = route.views.get(step);
      if (!expected || !plain.some((views) => views.has(step))) break;
      const noise = noises.get(pageOf(expected.state.url));
      const isNew = (difference: Difference): boolean =>
        difference.kind === 'error' ? !usualErrors.has(difference.aspect) : !noise?.covers(difference);
      const [first = [], ...later] = library.map((views) => compareViews(expected, views.get(step)).filter(isNew));
      const laterKeys = later.map((differences) => new Set(differences.map(keyOf)));
      const lasting = first.filter((difference) => laterKeys.every((keys) => keys.has(keyOf(difference))));
      // Another page differs in everything.
      const astray = lasting.filter(({ kind }) => kind === 'address');
      verdicts.set(step, astray.length > 0 ? astray : lasting);
      if (library.some((views) => !views.has(step))) break;
    }
  }
  return verdicts;
}

function noisesIn(route: Route, plain: Views[]): Map<string, Noise> {
  const noises = new Map<string, Noise>();
  for (const [step, expected] of route.views) {
    const page = pageOf(expected.state.url);
    const noise = noises.get(page) ?? new Noise();
    noises.set(page, noise);
    for (const view of plain.flatMap((views) => views.get(step) ?? [])) {
      for (const difference of compareViews(expected, view)) noise.add(difference);
    }
  }
  return noises;
}

function compareViews(expected: View, actual: View | undefined): Difference[] {
  if (!actual) return [{ kind: 'address', path: '', aspect: 'arrival', message: 'The page is never shown.' }];
  const message = `The address is ${actual.state.url}.`;
  const address: Difference = { kind: 'address', path: '', aspect: 'address', message };
  const errors = actual.errors.map((error): Difference => ({
    ...error,
    kind: 'error',
    path: '',
    aspect: withoutNumbers(error.message) ?? '',
  }));
  return [
    ...(actual.state.url === expected.state.url ? [] : [address]),
    ...errors,
    ...compareTrees(JSON.parse(expected.snapshot) as Item, JSON.parse(actual.snapshot) as Item),
  ];
}
