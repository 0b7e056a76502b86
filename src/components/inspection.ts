import type { Context } from './context';
import type { Wire } from './wires';

/** The key of a global function that is given each `Inspection`. The checker sets it, to audit a production build. */
export const INSPECT = Symbol.for('spx.inspect');

/** What an audit from outside needs. */
export interface Inspection {
  context: Context;
  elements: Map<Element, { wires: Wire[] }>;
}
