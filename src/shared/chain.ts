import { Ranked } from './ranked';

export type Middleware<Input, Result> = (input: Input, next: () => Promise<Result>) => Result | Promise<Result>;

/** Middleware around one step. The first is the outermost. */
export class Chain<Input, Result> extends Ranked<Middleware<Input, Result>> {
  run(input: Input, step: () => Result | Promise<Result>): Promise<Result> {
    const layers = this.items;
    const enter = async (depth: number): Promise<Result> =>
      layers[depth] ? layers[depth](input, () => enter(depth + 1)) : step();
    return enter(0);
  }
}

/** A chain for each name of a step. */
export class Chains {
  readonly #chains = new Map<string, unknown>();
  readonly #rankNow: () => number;

  constructor(rankNow: () => number) {
    this.#rankNow = rankNow;
  }

  of<Input, Result>(step: string): Chain<Input, Result> {
    if (!this.#chains.has(step)) this.#chains.set(step, new Chain(this.#rankNow));
    return this.#chains.get(step) as Chain<Input, Result>;
  }
}
