export type Middleware<Input, Result> = (input: Input, next: () => Promise<Result>) => Result | Promise<Result>;

/** Middleware around one step. The first to be added is the outermost. */
export class Chain<Input, Result> {
  readonly #layers = new Set<Middleware<Input, Result>>();

  use(middleware: Middleware<Input, Result>): () => void {
    this.#layers.add(middleware);
    return () => {
      this.#layers.delete(middleware);
    };
  }

  run(input: Input, step: () => Result | Promise<Result>): Promise<Result> {
    const layers = [...this.#layers];
    const enter = async (depth: number): Promise<Result> =>
      layers[depth] ? layers[depth](input, () => enter(depth + 1)) : step();
    return enter(0);
  }
}
