import type { Activity, Effect } from './activity';
import { PAGE, type Callback } from './callers';

/** For each kind of timer, the methods that start one, then those that cancel it. */
const KINDS: [starters: string[], cancellers: [string, ...string[]]][] = [
  [
    ['setTimeout', 'setInterval'],
    ['clearTimeout', 'clearInterval'],
  ],
  [['requestAnimationFrame'], ['cancelAnimationFrame']],
  [['requestIdleCallback'], ['cancelIdleCallback']],
];

export function watchTimers(activity: Activity): void {
  for (const [starters, cancellers] of KINDS) {
    const pending = new Map<unknown, Effect>();
    const cancel = Reflect.get(window, cancellers[0]) as Callback | undefined;
    if (!cancel) continue;
    const end = (id: unknown): void => {
      activity.effects.delete(pending.get(id) as Effect);
      pending.delete(id);
      cancel(id);
    };
    for (const name of starters) watchStarter(activity, name, pending, end);
    for (const name of cancellers) Reflect.set(window, name, end);
  }
}

function watchStarter(activity: Activity, name: string, pending: Map<unknown, Effect>, end: Callback): void {
  const { callers, asleep, effects } = activity;
  callers.watch(window, name, ({ args: [callback, ...rest], owner: starter, proceed }) => {
    if (!starter) return proceed();
    // An event at one of the page's elements is the page's business, whichever script answers it.
    const owner = callers.evident || !window.event ? starter : PAGE;
    const run = (args: unknown[]): unknown => activity.bind(owner, callback as Callback).apply(window, args);
    const tick = (...args: unknown[]): unknown => activity.isFiltered() || run(args);
    const fire = (...args: unknown[]): void => {
      if (asleep.has(owner)) effect.renew = () => fire(...args);
      else end(id);
      run(args);
    };
    const wrapper = name === 'setInterval' ? tick : fire;
    const id = proceed([typeof callback === 'function' ? wrapper : callback, ...rest]);
    const effect: Effect = { owner, end: () => end(id) };
    pending.set(id, effect);
    effects.add(effect);
    return id;
  });
}
