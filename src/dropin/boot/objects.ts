import type { Activity, Effect } from './activity';
import { PAGE, type Callback } from './callers';

export const OBSERVERS = ['MutationObserver', 'IntersectionObserver', 'ResizeObserver', 'PerformanceObserver'];

/** Objects that stay busy, each with the method that ends that. A request may be a write, so it is only silenced. */
export const CONNECTIONS = {
  XMLHttpRequest: '',
  WebSocket: 'close',
  EventSource: 'close',
  BroadcastChannel: 'close',
  RTCPeerConnection: 'close',
  AudioContext: 'close',
  Worker: 'terminate',
  Audio: 'pause',
};
const CONNECTION_EVENTS = 'readystatechange statechange progress load loadend error abort timeout close message pause';

/** Follows the observers, connections, requests and devices of scripts, and the elements that they add to `<html>`. */
export function watchObjects(activity: Activity): void {
  for (const name of OBSERVERS) watchObserver(activity, name);
  for (const [name, ender] of Object.entries(CONNECTIONS)) watchConnection(activity, name, ender);
  watchAnswers(activity, window, ['fetch']);
  watchAnswers(activity, Response.prototype, ['json', 'text', 'blob', 'arrayBuffer']);
  watchAnswers(activity, ReadableStreamDefaultReader.prototype, ['read']);
  // Only a secure page has these.
  watchAnswers(activity, window.MediaDevices?.prototype ?? {}, ['getUserMedia', 'getDisplayMedia']);
  watchPosition(activity);
  watchRootChildren(activity);
}

function watchObserver(activity: Activity, name: string): void {
  activity.callers.watch(window, name, ({ args: [callback, ...rest], owner, proceed }) => {
    if (!owner || typeof callback !== 'function') return proceed();
    const observer = proceed([activity.bind(owner, callback as Callback), ...rest]) as MutationObserver;
    activity.effects.add({ owner, end: () => observer.disconnect() });
    return observer;
  });
}

function watchConnection({ callers, effects }: Activity, name: string, ender: string): void {
  callers.watch(window, name, ({ owner, proceed }) => {
    const connection = proceed() as EventTarget & Record<string, (() => Promise<void> | undefined) | undefined>;
    if (!owner) return connection;
    let isEnded = false;
    const end = (): void => {
      isEnded = true;
      // An `AudioContext` refuses to close twice.
      connection[ender]?.()?.catch(() => {});
    };
    const effect: Effect = { owner, end, isRestless: true };
    // These listeners come first, so they can keep each event from those of the page.
    for (const type of CONNECTION_EVENTS.split(' ')) {
      connection.addEventListener(type, (event) => isEnded && event.stopImmediatePropagation(), true);
    }
    connection.addEventListener('loadend', () => effects.delete(effect));
    effects.add(effect);
    return connection;
  });
}

/** A request goes on when its page is left, as it may be a write, but its answer never comes. A camera is turned off. */
function watchAnswers({ callers, effects }: Activity, holder: object, names: string[]): void {
  for (const name of names) {
    callers.watch(holder, name, ({ owner, proceed }) => {
      const request = proceed() as Promise<Partial<MediaStream> | null>;
      if (!owner) return request;
      const stopTracks = (answer: Awaited<typeof request>): void =>
        answer?.getTracks?.().forEach((each) => each.stop());
      const effect: Effect = { owner, end: () => request.then(stopTracks, () => {}), isRestless: true };
      effects.add(effect);
      return new Promise((resolve) => {
        const settle = (answer: Awaited<typeof request>): void => {
          if (effects.has(effect)) resolve(request);
          if (!answer?.getTracks) effects.delete(effect);
        };
        request.then(settle, settle);
      });
    });
  }
}

function watchPosition({ callers, effects }: Activity): void {
  callers.watch(window.Geolocation?.prototype ?? {}, 'watchPosition', ({ owner, proceed }) => {
    const id = proceed() as number;
    if (owner) effects.add({ owner, end: () => navigator.geolocation.clearWatch(id), isRestless: true });
    return id;
  });
}

function watchRootChildren({ callers, effects }: Activity): void {
  const root = document.documentElement;
  for (const name of ['append', 'prepend', 'appendChild', 'insertBefore']) {
    callers.watch(root, name, ({ owner, proceed }) => {
      const before = new Set(root.children);
      const result = proceed();
      const added = [...root.children].filter((child) => !before.has(child) && child !== document.body);
      if (owner) effects.add({ owner: PAGE, end: () => added.forEach((child) => child.remove()) });
      return result;
    });
  }
}
