import { parseLooseJson, parseTyped } from '../shared/loose-json';

export function toText(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export function typeOf(value: unknown): string {
  return {}.toString.call(value).slice('[object '.length, -1);
}

/** An attribute's text as a value of the same type as `sample`, or undefined where it is none. */
export function parseAs(sample: unknown, text: string): unknown {
  if (sample === null || sample === undefined) return parseTyped(text);
  if (typeof sample === 'string') return text;
  if (!text.trim()) return typeof sample === 'boolean' ? true : undefined;
  try {
    const value = typeof sample === 'number' ? Number(text.replaceAll('_', '')) : parseLooseJson(text);
    if (typeof sample === 'boolean' && (value === 0 || value === 1)) return !!value;
    return typeOf(value) === typeOf(sample) && !Number.isNaN(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A value from code or a field in the type of `sample`, or undefined where it cannot be. Objects and null pass. */
export function convert(sample: unknown, value: unknown): unknown {
  if (typeof (value ?? null) === 'object' || typeof (sample ?? value) === typeof value) return value;
  if (typeof sample === 'function') return value;
  if (typeof sample === 'boolean') return !!value && (parseAs(sample, String(value)) ?? true);
  return typeof sample === 'number' && !Number.isNaN(Number(value)) ? Number(value) : parseAs(sample, String(value));
}

/** A deep copy, which shares what cannot be copied, such as a function. */
export function copyOf(value: unknown): unknown {
  if (Object(value) !== value) return value;
  try {
    return structuredClone(value);
  } catch {
    if (Array.isArray(value)) return value.map(copyOf);
    if (value?.constructor !== Object) return value;
    return Object.fromEntries(Object.entries(value as object).map(([key, each]) => [key, copyOf(each)]));
  }
}
