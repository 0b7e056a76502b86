import type { Session } from '../../entries';

/** The names in a directive's value, in lower case. */
export function namesIn(value = ''): string[] {
  return value.toLowerCase().match(/[^\s,;'"[\]]+/g) ?? [];
}

/** The names that a page gives itself. */
export function namespacesOf({ directives }: Session, page: Document): string[] {
  const marked = directives.all(page, 'namespace');
  return [...new Set(marked.flatMap((element) => namesIn(directives.get(element, 'namespace'))))];
}

/** Finds an entry whatever the case of its key, as markup knows no case. */
export function lookUp<T>(record: Record<string, T> = {}, name: string): T | undefined {
  return Object.entries(record).find(([key]) => key.toLowerCase() === name)?.[1];
}
