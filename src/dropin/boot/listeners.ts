import type { Activity, Effect } from './activity';
import { PAGE, type Call, type Callback } from './callers';

/** The events that come once for each page. What their listeners start belongs to that page. */
const PAGE_EVENTS = /^(DOMContentLoaded|readystatechange|load|pageshow|pagehide|beforeunload|unload|spx:.*)$/;
/** A kept script's listener for these is due again on the next page, even if it has removed itself. */
const READY_EVENTS = /^(DOMContentLoaded|readystatechange|load)$/;
/** The events that the library, too, listens for, to learn that the whole document is left or shown. */
const DOCUMENT_EVENTS = /^(pageshow|pagehide|beforeunload|visibilitychange)$/;
/** The kinds of target that outlive a page, so that their listeners would too. */
const LASTING =
  /Window|HTML(Document|Html|Body)|MediaQueryList|ServiceWorker|Viewport|Screen|FontFaceSet|Navigation|MediaDevices/;

interface Registration extends Effect {
  target: unknown;
  type: string;
  capture: boolean;
  wrapper: Callback;
}

type Arguments = [
  type: string,
  listener: EventListenerOrEventListenerObject,
  options?: boolean | AddEventListenerOptions,
];

const outlivesPage = (target: unknown): boolean => LASTING.test(Object.prototype.toString.call(target ?? window));
const captures = (options: Arguments[2]): boolean => !!(typeof options === 'object' ? options?.capture : options);

/** Follows the listeners on the window, the document and the like. */
export class Listeners {
  readonly #activity: Activity;
  readonly #registered = new WeakMap<object, Set<Registration>>();
  readonly #add = EventTarget.prototype.addEventListener;
  readonly #remove = EventTarget.prototype.removeEventListener;

  constructor(activity: Activity) {
    const { callers } = activity;
    const media = MediaQueryList.prototype;
    this.#activity = activity;
    callers.watch(EventTarget.prototype, 'addEventListener', (call) => this.#onAdd(call), outlivesPage);
    callers.watch(EventTarget.prototype, 'removeEventListener', (call) => this.#onRemove(call), outlivesPage);
    callers.watch(media, 'addListener', (call) => this.#onAdd(asChangeListener(call, this.#add)));
    callers.watch(media, 'removeListener', (call) => this.#onRemove(asChangeListener(call, this.#remove)));
  }

  #onAdd(call: Call): unknown {
    const [type, listener, options] = call.args as Arguments;
    const isFollowed = Object(listener) === listener && (call.owner || DOCUMENT_EVENTS.test(type));
    if (!isFollowed) return call.proceed();
    const { wrapper } = this.#find(call) ?? this.#register(call);
    return call.proceed([type, wrapper, options]);
  }

  #onRemove(call: Call): unknown {
    const registration = this.#find(call);
    if (!registration) return call.proceed();
    const { type, wrapper, capture } = registration;
    return READY_EVENTS.test(type) ? call.proceed([type, wrapper, capture]) : registration.end();
  }

  #find({ self, args }: Call): Registration | undefined {
    const [type, listener, options] = args as Arguments;
    return [...(this.#registered.get(listener) ?? [])].find(
      (each) => each.target === (self ?? window) && each.type === type && each.capture === captures(options),
    );
  }

  #register(call: Call): Registration {
    const [type, listener, options] = call.args as Arguments;
    const { effects } = this.#activity;
    const siblings = this.#registered.get(listener) ?? new Set();
    const target = call.self ?? window;
    const capture = captures(options);
    const wrapper = wrap(this.#activity, call);
    const end = (): void => {
      this.#remove.call(target, type, wrapper, capture);
      siblings.delete(registration);
      effects.delete(registration);
    };
    const renew = (): void => {
      if (!PAGE_EVENTS.test(type)) return;
      // This also gives it its place among the listeners of the scripts that run afresh.
      this.#remove.call(target, type, wrapper, capture);
      this.#add.call(target, type, wrapper, options);
    };
    const registration: Registration = { owner: call.owner ?? PAGE, target, type, capture, wrapper, end, renew };
    this.#registered.set(listener, siblings.add(registration));
    if (call.owner) effects.add(registration);
    return registration;
  }
}

function asChangeListener(call: Call, method: typeof addEventListener): Call {
  const given = ['change', call.args[0]];
  return { ...call, args: given, proceed: (args = given) => Reflect.apply(method, call.self, args) };
}

function wrap(activity: Activity, { args, owner }: Call): Callback {
  const [type, listener] = args as Arguments;
  const callback: Callback = function (event) {
    const isMissed = owner ? activity.isFiltered(event as Event) : activity.staged.has(event as Event);
    if (isMissed) return undefined;
    return typeof listener === 'function' ? listener.call(this, event as Event) : listener.handleEvent(event as Event);
  };
  if (!owner) return callback;
  return activity.bind(owner, PAGE_EVENTS.test(type) ? activity.bind(PAGE, callback) : callback);
}
