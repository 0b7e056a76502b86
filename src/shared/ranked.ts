/** A list in the order of its items' ranks, whenever each was added. Of two with one rank, the older comes first. */
export class Ranked<Item> {
  readonly #rankNow: () => number;
  #entries: { item: Item; rank: number }[] = [];

  /** `rankNow` gives the rank of an item that is being added. */
  constructor(rankNow: () => number = () => 0) {
    this.#rankNow = rankNow;
  }

  get items(): Item[] {
    return this.#entries.map(({ item }) => item);
  }

  /** Returns a function that takes it out again. */
  add(item: Item): () => void {
    const entry = { item, rank: this.#rankNow() };
    this.#entries = [...this.#entries, entry].sort((a, b) => a.rank - b.rank);
    return () => {
      this.#entries = this.#entries.filter((other) => other !== entry);
    };
  }
}
