import { ADDED_FOLDER, type Listener } from '../protocol';

type Arguments = Parameters<EventTarget['addEventListener']>;

interface Entry extends Listener {
  callback: object;
  capture: boolean;
  signal?: AbortSignal;
}

interface JQuery {
  _data?(target: EventTarget, key: 'events'): Record<string, { selector?: string; handler: object }[]> | undefined;
}

const LIBRARY_FILE = new RegExp(`${ADDED_FOLDER}|/spx([.-][\\w.-]+)?\\.js(\\?|:)`);
const FRAME = /(https?:\/\/\S+?|<anonymous>):\d+:\d+/g;
const PROPERTIES = 'click change input submit keydown keyup mousedown mouseover focus blur scroll resize'.split(' ');
const IDENTITY_LENGTH = 200;
const STACK_DEPTH = 50;

/** The site's own frames on the stack, innermost first. */
function siteFrames(): string[] {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = STACK_DEPTH;
  const stack = String(new Error().stack);
  Error.stackTraceLimit = limit;
  return (stack.match(FRAME) ?? []).filter((frame) => !LIBRARY_FILE.test(frame));
}

/** A library such as jQuery adds listeners for others, so the last file on the stack but such a one is named. */
function scriptOf(frames: string[]): string | undefined {
  const files = frames.map((frame) => frame.replace(/:\d+:\d+$/, ''));
  const file = files.findLast((each) => !/jquery([.-][\d.]+)?(\.slim)?(\.min)?\.js/.test(each)) ?? files[0];
  const isInline = file === '<anonymous>' || file === location.href.split('#')[0];
  return isInline ? 'an inline script' : file;
}

const codeOf = (callback: object): string =>
  typeof callback === 'function' ? String(callback).slice(0, IDENTITY_LENGTH) : '';

const captures = (options: Arguments[2]): boolean => !!(typeof options === 'object' ? options?.capture : options);

/** Knows the listeners that the site's scripts have added. */
export class ListenerLog {
  readonly #entries = new WeakMap<EventTarget, Set<Entry>>();
  /** The drop-in adds some of the site's listeners again, with none of the site's code on the stack. */
  readonly #frames = new WeakMap<object, string[]>();
  readonly #add = EventTarget.prototype.addEventListener;

  constructor() {
    const { prototype } = EventTarget;
    prototype.addEventListener = new Proxy(prototype.addEventListener, {
      apply: (add, target: EventTarget | undefined, args: Arguments): void => {
        this.#note(target ?? window, ...args);
        Reflect.apply(add, target, args);
      },
    });
    prototype.removeEventListener = new Proxy(prototype.removeEventListener, {
      apply: (remove, target: EventTarget | undefined, args: Arguments): void => {
        const entry = this.#find(target ?? window, ...args);
        if (entry) this.#entries.get(target ?? window)?.delete(entry);
        Reflect.apply(remove, target, args);
      },
    });
  }

  of(target: EventTarget): Listener[] {
    const added = [...(this.#entries.get(target) ?? [])]
      .filter(({ signal }) => !signal?.aborted)
      .map(({ type, script, identity }) => ({ type, script, identity }));
    return [...added, ...inProperties(target), ...inJQuery(target, added)];
  }

  #find(target: EventTarget, ...[type, callback, options]: Arguments): Entry | undefined {
    return [...(this.#entries.get(target) ?? [])].find(
      (each) =>
        each.callback === callback && each.type === type && each.capture === captures(options) && !each.signal?.aborted,
    );
  }

  #note(target: EventTarget, ...[type, callback, options]: Arguments): void {
    const isInPage = target === window || target instanceof Node;
    if (!isInPage || !callback || Object(callback) !== callback || this.#find(target, type, callback, options)) return;
    const frames = this.#frames.get(callback) ?? siteFrames();
    if (frames.length === 0) return;
    this.#frames.set(callback, frames);
    const { once, signal } = Object(options) as AddEventListenerOptions;
    const capture = captures(options);
    const script = scriptOf(frames);
    const entry = { type, callback, capture, signal, script, identity: `${script} ${codeOf(callback)}` };
    const entries = this.#entries.get(target) ?? new Set();
    this.#entries.set(target, entries.add(entry));
    if (once) this.#add.call(target, type, () => entries.delete(entry), { once, capture, passive: true });
  }
}

function inProperties(target: EventTarget): Listener[] {
  return PROPERTIES.flatMap((type) => {
    const handler: unknown = Reflect.get(target, `on${type}`);
    return typeof handler === 'function' ? { type, identity: codeOf(handler) } : [];
  });
}

/** jQuery adds one listener for each type, and keeps a list of its own behind that. */
function inJQuery(target: EventTarget, added: Listener[]): Listener[] {
  if (added.length === 0) return [];
  const jQuery = Reflect.get(window, 'jQuery') as JQuery | undefined;
  return Object.entries(jQuery?._data?.(target, 'events') ?? {}).flatMap(([type, handlers]) =>
    Array.from(handlers, ({ selector, handler }) => ({ type, identity: `${selector} ${codeOf(handler)}` })),
  );
}
