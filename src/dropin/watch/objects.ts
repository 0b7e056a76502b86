import type { Activity, Callback, Effect } from './activity';
import { PAGE } from './callers';
import type { Reach } from './reach';

const OBSERVERS = ['MutationObserver', 'IntersectionObserver', 'ResizeObserver', 'PerformanceObserver'];

/** Objects that stay busy, each with the method that ends that. A request may be a write, so it is only silenced. */
const CONNECTIONS = {
  XMLHttpRequest: '',
  WebSocket: 'close',
  EventSource: 'close',
  BroadcastChannel: 'close',
  Worker: 'terminate',
  Audio: 'pause',
};
const CONNECTION_EVENTS = 'readystatechange progress load loadend error abort timeout close message pause'.split(' ');

/** Follows the observers, connections and requests that scripts create, and the elements that they add to `<html>`. */
export function watchObjects(activity: Activity, reach: Reach): void {
  for (const name of OBSERVERS) watchObserver(activity, name);
  for (const [name, ender] of Object.entries(CONNECTIONS)) watchConnection(activity, reach, name, ender);
  watchFetch(activity, reach);
  watchRootChildren(activity);
}

function watchObserver(activity: Activity, name: string): void {
  activity.callers.watch(window, name, ({ args: [callback, ...rest], caller, proceed }) => {
    if (!caller || typeof callback !== 'function') return proceed();
    const bound = activity.bind({ ...caller, isSetUp: false }, callback as Callback);
    const observer = proceed([bound, ...rest]) as MutationObserver;
    activity.add({ caller, end: () => observer.disconnect() });
    return observer;
  });
}

function watchConnection(activity: Activity, reach: Reach, name: string, ender: string): void {
  activity.callers.watch(window, name, ({ caller, proceed }) => {
    const connection = proceed() as EventTarget & Record<string, (() => void) | undefined>;
    if (!caller) return connection;
    if (name === 'XMLHttpRequest') reach.noteRequest(caller);
    let isEnded = false;
    const effect: Effect = {
      caller,
      isRestless: true,
      end(): void {
        isEnded = true;
        connection[ender]?.();
      },
    };
    // These listeners come first, so they can keep each event from those of the page.
    for (const type of CONNECTION_EVENTS) {
      connection.addEventListener(type, (event) => isEnded && event.stopImmediatePropagation(), true);
    }
    connection.addEventListener('loadend', () => activity.forget(effect));
    activity.add(effect);
    return connection;
  });
}

/** A request goes on when its page is left, as it may be a write, but its answer never comes. */
function watchFetch(activity: Activity, reach: Reach): void {
  activity.callers.watch(window, 'fetch', ({ caller, proceed }) => {
    const request = proceed() as Promise<Response>;
    if (!caller) return request;
    reach.noteRequest(caller);
    return new Promise((resolve) => {
      let isEnded = false;
      const end = (): void => {
        isEnded = true;
      };
      const effect: Effect = { caller, end, isRestless: true };
      const answer = (): void => {
        activity.forget(effect);
        if (!isEnded) resolve(request);
      };
      activity.add(effect);
      request.then(answer, answer);
    });
  });
}

function watchRootChildren(activity: Activity): void {
  const root = document.documentElement;
  for (const name of ['append', 'prepend', 'appendChild', 'insertBefore']) {
    Object.defineProperty(root, name, { value: Reflect.get(root, name), configurable: true, writable: true });
    activity.callers.watch(root, name, ({ caller, proceed }) => {
      const before = new Set(root.children);
      const result = proceed();
      const added = [...root.children].filter((child) => !before.has(child) && child !== document.body);
      if (caller) activity.add({ caller: PAGE, end: () => added.forEach((child) => child.remove()) });
      return result;
    });
  }
}
