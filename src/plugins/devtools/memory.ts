// What the overlay keeps across full loads. Where storage is refused, it does without.

export function recall(name: string): unknown {
  try {
    return JSON.parse(sessionStorage.getItem(`spx-devtools:${name}`) ?? 'null');
  } catch {
    return null;
  }
}

export function remember(name: string, value: unknown): void {
  try {
    sessionStorage.setItem(`spx-devtools:${name}`, JSON.stringify(value));
  } catch {
    // The overlay then starts afresh after a full load.
  }
}
