import type { Manifest } from '../../../session';

declare global {
  interface SpxVisitOptions {
    /** Adds the reply's children: a selector, or `[from, to]` pairs. */
    append?: string | (string | [from: string, to: string])[];
    prepend?: string | (string | [from: string, to: string])[];
  }
}

const DIRECTIVES =
  '[spx-append],[spx-prepend],[spx-intersect*=append i],[spx-intersect*=prepend i],[spx-intersect*=replace i]';

export const manifest: Manifest = {
  name: 'append',
  visitOptions: { append: 'array|string', prepend: 'array|string' },
  signs: DIRECTIVES,
  holds: DIRECTIVES,
  viewKey: 'additions',
};
