import type { Activity, Callback, Effect } from './activity';
import { PAGE } from './callers';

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
    const cancel = Reflect.get(window, cancellers[0]) as ((id: unknown) => void) | undefined;
    if (!cancel) continue;
    const forget = (id: unknown): void => {
      activity.forget(pending.get(id));
      pending.delete(id);
    };
    const end = (id: unknown): void => {
      forget(id);
      cancel(id);
    };
    for (const name of starters) watchStarter(activity, name, { pending, forget, end });
    for (const name of cancellers) Reflect.set(window, name, end);
  }
}

interface Timers {
  pending: Map<unknown, Effect>;
  forget(id: unknown): void;
  end(id: unknown): void;
}

function watchStarter(activity: Activity, name: string, { pending, forget, end }: Timers): void {
  const repeats = name === 'setInterval';
  activity.callers.watch(window, name, ({ args: [callback, ...rest], caller: starter, proceed }) => {
    if (!starter) return proceed();
    // An event at one of the page's elements is the page's business, whichever script answers it.
    const caller = activity.callers.evident || starter.isSetUp ? starter : PAGE;
    const run = activity.bind({ ...caller, isSetUp: caller.isSetUp && !repeats }, callback as Callback);
    let missed: unknown[] | undefined;
    const fire = (...args: unknown[]): void => {
      missed = !repeats && activity.isAsleep(caller) ? args : undefined;
      if (!repeats && !missed) forget(id);
      run.apply(window, args);
    };
    const id = proceed([typeof callback === 'function' ? fire : callback, ...rest]);
    const effect: Effect = { caller, end: () => end(id), renew: () => missed && fire(...missed) };
    pending.set(id, effect);
    activity.add(effect);
    return id;
  });
}
