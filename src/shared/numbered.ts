/** Gives each element a key that finds it again: its name, and which of that name it is. */
export function numbered<T>(elements: T[], nameOf: (element: T) => string): [string, T][] {
  const counts = new Map<string, number>();
  return elements.map((element) => {
    const name = nameOf(element);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return [`${name} ${count}`, element];
  });
}
