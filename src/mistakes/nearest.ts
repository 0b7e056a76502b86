/** The name that has the largest share of its letter pairs in common with `typed`. */
export function nearest(typed: string, names: string[]): string {
  const typedPairs = letterPairs(typed);
  const likeness = (name: string): number => {
    const common = letterPairs(name).filter((pair) => typedPairs.includes(pair));
    return common.length / (name.length + typed.length);
  };
  return names.reduce((best, name) => (likeness(name) > likeness(best) ? name : best));
}

/** The first and the last letter are each paired with a space. */
function letterPairs(name: string): string[] {
  const padded = ` ${name} `;
  return Array.from({ length: name.length + 1 }, (_, index) => padded.slice(index, index + 2));
}
