import { PAGE, type Call, type Callback, type Callers, type Owner } from './callers';

export type ElementClass = CustomElementConstructor & {
  observedAttributes?: Iterable<string>;
  formAssociated?: boolean;
  disabledFeatures?: Iterable<string>;
};

/** A name that a page has given to a custom element. */
export interface Definition {
  /** What the browser has for the name. It passes everything on to `Class`. */
  StandIn: ElementClass;
  /** Undefined until the page that is shown has defined the name. */
  Class: ElementClass | undefined;
  owner: Owner;
  /** The tag of the built-in element that it customizes. */
  tag: string | undefined;
  /** The last class that it had, which a kept script's page gets back. */
  resting?: ElementClass;
  /** The attributes that `Class` observes, where those may be fewer than the stand-in's. */
  observed?: unknown[];
  /** Set once the page that first defined it has ended. */
  vacancy?: Vacancy;
}

/** A name of an earlier page, until this one defines it. */
export interface Vacancy {
  readonly filled: Promise<void>;
  fill(Class: ElementClass, tag: string | undefined, owner: Owner): void;
  /** Is told of each element that connects without a class. */
  add(element: Element): void;
}

const CALLBACKS =
  'connected disconnected adopted attributeChanged formAssociated formDisabled formReset formStateRestore';

/** A name can be defined only once in a document. So the browser gets a stand-in for it, and each page brings its class. */
export class Definitions {
  readonly byName = new Map<string, Definition>();
  /** The class that each element has taken. */
  readonly classes = new WeakMap<Element, ElementClass>();
  readonly #callers: Callers;
  /** The element that the next `super()` of this class gives. */
  #upgrading?: [Element, ElementClass];

  constructor(callers: Callers) {
    const registry = CustomElementRegistry.prototype;
    const isGlobal = (self: unknown): boolean => self === customElements;
    const { get } = registry;
    const { byName } = this;
    this.#callers = callers;
    callers.watch(registry, 'define', (call) => this.#define(call), isGlobal);
    registry.get = function (name) {
      return isGlobal(this) && byName.has(name) ? byName.get(name)?.Class : get.call(this, name);
    };
    this.#translateStandIns(callers, registry);
    for (const name of Object.getOwnPropertyNames(window)) if (/^HTML\w*Element$/.test(name)) this.#openUp(name);
  }

  /** Runs the class's constructor on an element that exists. */
  upgrade(element: Element, Class: ElementClass): void {
    const outer = this.#upgrading;
    this.#upgrading = [element, Class];
    try {
      this.#callers.runAs(PAGE, () => new Class());
      this.classes.set(element, Class);
    } finally {
      this.#upgrading = outer;
    }
  }

  /** Calls a callback of the element's class, unless that is a class of an earlier page. */
  react(definition: Definition, element: Element, callback: string, args: unknown[] = []): void {
    const Class = this.classes.get(element);
    if (callback === 'attributeChangedCallback' && definition.observed?.includes(args[0]) === false) return;
    const method = Class && Class === definition.Class && (Reflect.get(Class.prototype, callback) as Callback);
    if (method) this.#callers.runAs(PAGE, method, element, args);
    else if (!Class && callback === 'connectedCallback') definition.vacancy?.add(element);
  }

  nameOf(Class: unknown): string | undefined {
    return [...this.byName].find(([, definition]) => definition.Class === Class)?.[0];
  }

  #define({ args, owner, proceed }: Call): unknown {
    const [name, Class, options] = args as [string, ElementClass, ElementDefinitionOptions?];
    const known = this.byName.get(name);
    // The browser refuses a name that is taken.
    if (!owner || !Class?.prototype || known?.Class) return proceed();
    if (known?.vacancy) return known.vacancy.fill(Class, options?.extends, owner);
    const definition = { Class, owner, tag: options?.extends } as Definition;
    definition.StandIn = this.#createStandIn(definition, Class);
    this.byName.set(name, definition);
    try {
      return proceed([name, definition.StandIn, options]);
    } catch (error) {
      this.byName.delete(name);
      throw error;
    }
  }

  #createStandIn(definition: Definition, Class: ElementClass): ElementClass {
    const Base = (definition.tag ? document.createElement(definition.tag).constructor : HTMLElement) as ElementClass;
    const adopt = (element: Element): void => definition.Class && this.upgrade(element, definition.Class);
    const react = this.react.bind(this, definition);
    class StandIn extends Base {
      static override observedAttributes =
        'attributeChangedCallback' in Class.prototype ? Class.observedAttributes : [];
      static override formAssociated = Class.formAssociated;
      static override disabledFeatures = Class.disabledFeatures;

      constructor() {
        super();
        adopt(Object.setPrototypeOf(this, Base.prototype) as Element);
      }
    }
    // Without this callback, a move disconnects an element and connects it again.
    const move = 'connectedMoveCallback' in Class.prototype ? ['connectedMove'] : [];
    for (const callback of [...CALLBACKS.split(' '), ...move].map((name) => `${name}Callback`)) {
      Reflect.set(StandIn.prototype, callback, function (this: Element, ...args: unknown[]) {
        react(this, callback, args);
      });
    }
    return StandIn;
  }

  #translateStandIns(callers: Callers, registry: CustomElementRegistry): void {
    callers.watch(registry, 'getName', ({ args: [Class], proceed }) => this.nameOf(Class) ?? proceed());
    callers.watch(registry, 'whenDefined', ({ self, args: [name], proceed }) =>
      Promise.all([proceed(), this.byName.get(name as string)?.vacancy?.filled]).then(() =>
        registry.get.call(self, name as string),
      ),
    );
  }

  /** The browser's `super()` refuses a class that it has not been given. */
  #openUp(name: string): void {
    const construct = (Native: ElementClass, args: unknown[], Class: ElementClass): Element => {
      const [upgraded, upgrader] = this.#upgrading ?? [];
      if (upgrader === Class) {
        this.#upgrading = undefined;
        return Object.setPrototypeOf(upgraded, Class.prototype) as Element;
      }
      const definition = this.byName.get(this.nameOf(Class) ?? '');
      const element = Reflect.construct(Native, args, definition?.StandIn ?? Class) as Element;
      if (definition) this.classes.set(Object.setPrototypeOf(element, Class.prototype) as Element, Class);
      return element;
    };
    const proxy = new Proxy(Reflect.get(window, name) as ElementClass, { construct });
    proxy.prototype.constructor = proxy;
    Reflect.set(window, name, proxy);
  }
}
