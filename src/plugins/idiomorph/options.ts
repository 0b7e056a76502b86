import { Idiomorph } from 'idiomorph';
import type { Log } from '../../shared/log';
import { withDefaults } from '../../shared/options';

/** Those that come before a change prevent it by returning `false`. */
export interface IdiomorphCallbacks {
  beforeNodeAdded(node: Node): unknown;
  afterNodeAdded(node: Node): unknown;
  beforeNodeMorphed(live: Node, next: Node): unknown;
  afterNodeMorphed(live: Node, next: Node): unknown;
  beforeNodeRemoved(node: Node): unknown;
  afterNodeRemoved(node: Node): unknown;
  beforeAttributeUpdated(name: string, element: Element, change: 'update' | 'remove'): unknown;
}

/** The options of `Idiomorph.morph`. */
export interface IdiomorphOptions {
  /** `'innerHTML'` leaves the attributes of each fragment itself alone. */
  morphStyle?: 'outerHTML' | 'innerHTML';
  ignoreActive?: boolean;
  ignoreActiveValue?: boolean;
  restoreFocus?: boolean;
  callbacks?: Partial<IdiomorphCallbacks>;
  /** Has no effect, as idiomorph is given only the fragments. */
  head?: object;
}

/** Every callback, with idiomorph's defaults filled in. One that throws must not leave the page half changed. */
export function guardCallbacks(given: Partial<IdiomorphCallbacks> = {}, log: Log): IdiomorphCallbacks {
  const guard =
    (name: string, callback: (...args: never[]) => unknown) =>
    (...args: never[]): unknown => {
      try {
        return callback(...args);
      } catch (error) {
        log.error(`idiomorph's callback "${name}" threw`, error);
        return undefined;
      }
    };
  const callbacks = Object.entries(withDefaults(Idiomorph.defaults.callbacks, given));
  const guarded = callbacks.map(([name, callback]) => [name, guard(name, callback)]);
  return Object.fromEntries(guarded);
}
