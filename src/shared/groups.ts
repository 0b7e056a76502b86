/** The items by key, in their order. Those without a key are left out. */
export function groupByKey<T>(items: Iterable<T>, keyOf: (item: T) => unknown): Map<unknown, T[]> {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else if (key) groups.set(key, [item]);
  }
  return groups;
}
