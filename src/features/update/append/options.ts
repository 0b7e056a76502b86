import type { Kernel, VisitOptions } from '../../../session';
import type { Directives } from '../../../shared/directives';
import { parsePairs } from '../../../shared/lists';
import { toSelectors } from '../../../shared/selectors';

const SIDES = ['append', 'prepend'] as const;

type SelectorPair = [from: string, to: string];

/** Where the items of a reply go. */
export interface Placement {
  side: (typeof SIDES)[number];
  pairs: SelectorPair[];
}

export function defineOptions({ visitOptions, directives }: Kernel): void {
  const parse = (value: string): SelectorPair[] => {
    const pairs = parsePairs(value);
    // It throws on what is no selector.
    toSelectors(pairs.flat(), directives);
    return pairs;
  };
  for (const side of SIDES) visitOptions.readWith(side, parse);
}

/** What the options ask to add to the page, if anything. */
export function placementsOf(options: VisitOptions, directives: Directives): Placement[] {
  const resolve = (pair: string | SelectorPair): SelectorPair =>
    toSelectors(typeof pair === 'string' ? [pair, pair] : pair, directives) as SelectorPair;
  return SIDES.flatMap((side) => {
    const given = options[side] ?? [];
    const pairs = (typeof given === 'string' ? parsePairs(given) : given).map(resolve);
    return pairs.length ? { side, pairs } : [];
  });
}
