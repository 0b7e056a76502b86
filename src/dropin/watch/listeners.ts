import type { Activity, Callback, Effect } from './activity';
import { PAGE, type Call, type Caller } from './callers';

/** The events that come once for each page. What their listeners start belongs to that page. */
const PAGE_EVENTS = /^(DOMContentLoaded|readystatechange|load|pageshow|pagehide|beforeunload|unload|spx:.*)$/;
/** The events that the library, too, listens for, to learn that the whole document is left or shown. */
const DOCUMENT_EVENTS = /^(pageshow|pagehide|beforeunload|visibilitychange)$/;

interface Registration extends Effect {
  target: EventTarget;
  type: string;
  capture: boolean;
  wrapper: Callback;
}

type Arguments = [
  type: string,
  listener: EventListenerOrEventListenerObject,
  options?: boolean | AddEventListenerOptions,
];

/** Whether the target outlives a page, so that its listeners would too. */
function outlivesPage(target: unknown): boolean {
  if (target instanceof Node)
    return target === document || target === document.documentElement || target === document.body;
  const others = [window, visualViewport, screen.orientation, document.fonts, Reflect.get(window, 'navigation')];
  const kind = Object.prototype.toString.call(target);
  return !target || others.includes(target) || /MediaQueryList|ServiceWorkerContainer/.test(kind);
}

/** Follows the listeners on the window, the document and the like. */
export class Listeners {
  readonly #activity: Activity;
  readonly #isStaged: (event: Event) => boolean;
  readonly #registered = new WeakMap<object, Set<Registration>>();
  readonly #add = EventTarget.prototype.addEventListener;
  readonly #remove = EventTarget.prototype.removeEventListener;

  /** `isStaged` tells the events that we fire for the page, and that nobody else is to hear. */
  constructor(activity: Activity, isStaged: (event: Event) => boolean) {
    this.#activity = activity;
    this.#isStaged = isStaged;
  }

  watch(): void {
    const { callers } = this.#activity;
    const media = MediaQueryList.prototype;
    callers.watch(EventTarget.prototype, 'addEventListener', (call) => this.#onAdd(call), outlivesPage);
    callers.watch(EventTarget.prototype, 'removeEventListener', (call) => this.#onRemove(call), outlivesPage);
    callers.watch(media, 'addListener', (call) => this.#onAdd(asChangeListener(call, this.#add)));
    callers.watch(media, 'removeListener', (call) => this.#onRemove(asChangeListener(call, this.#remove)));
  }

  #onAdd(call: Call): unknown {
    const [type, listener, options] = call.args as Arguments;
    const isFollowed = Object(listener) === listener && (call.caller || DOCUMENT_EVENTS.test(type));
    if (!isFollowed) return call.proceed();
    const { wrapper } = this.#find(call) ?? this.#register(call);
    return call.proceed([type, wrapper, options]);
  }

  #onRemove(call: Call): unknown {
    const registration = this.#find(call);
    if (!registration) return call.proceed();
    // A listener that has done its work on this page is needed again on the next.
    const isDueAgain = registration.caller.isSetUp && !call.caller?.isSetUp;
    if (isDueAgain) return call.proceed([registration.type, registration.wrapper, registration.capture]);
    registration.end();
    this.#activity.forget(registration);
  }

  #find({ self, args }: Call): Registration | undefined {
    const [type, listener, options] = args as Arguments;
    return [...(this.#registered.get(listener) ?? [])].find(
      (each) => each.target === (self ?? window) && each.type === type && each.capture === captures(options),
    );
  }

  #register({ self, args, caller }: Call): Registration {
    const [type, listener, options] = args as Arguments;
    const siblings = this.#registered.get(listener) ?? new Set();
    const target = (self ?? window) as EventTarget;
    const capture = captures(options);
    const wrapper = caller ? wrap(this.#activity, caller, type, listener) : deafen(listener, this.#isStaged);
    const end = (): void => {
      this.#remove.call(target, type, wrapper, capture);
      siblings.delete(registration);
    };
    const renew = (): void => {
      if (!caller?.isSetUp && !PAGE_EVENTS.test(type)) return;
      // This also gives it its place among the listeners of the scripts that run again.
      this.#remove.call(target, type, wrapper, capture);
      this.#add.call(target, type, wrapper, options);
    };
    const registration: Registration = { caller: caller ?? PAGE, target, type, capture, wrapper, end, renew };
    this.#registered.set(listener, siblings.add(registration));
    if (caller) this.#activity.add(registration);
    return registration;
  }
}

function captures(options: Arguments[2]): boolean {
  return !!(typeof options === 'object' ? options?.capture : options);
}

function asChangeListener(call: Call, method: typeof addEventListener): Call {
  const given = ['change', call.args[0]];
  return { ...call, args: given, proceed: (args = given) => Reflect.apply(method, call.self, args) };
}

function toFunction(listener: Arguments[1]): Callback {
  return typeof listener === 'function'
    ? (listener as Callback)
    : (event): void => listener.handleEvent(event as Event);
}

function wrap(activity: Activity, caller: Caller, type: string, listener: Arguments[1]): Callback {
  const callback = PAGE_EVENTS.test(type) ? activity.bind(PAGE, toFunction(listener)) : toFunction(listener);
  return activity.bind({ owner: caller.owner, isSetUp: false }, callback);
}

function deafen(listener: Arguments[1], isStaged: (event: Event) => boolean): Callback {
  return function (event) {
    return isStaged(event as Event) ? undefined : toFunction(listener).call(this, event);
  };
}
