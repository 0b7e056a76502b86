import type { ComponentInstance } from '../components/component';
import { Components } from '../components/reconcile';
import { Registry, type Registrable } from '../components/registry';
import { describePage } from '../components/standalone';
import { Parser } from '../morph/parse';
import { refresh } from '../morph/refresh';
import { swap } from '../morph/swap';
import { Directives } from '../shared/directives';
import { createLog } from '../shared/log';

const CLEANUP = 'spx:testing-cleanup';
/** Taken on import, before a test can install fake timers that would never run it. */
const realSetTimeout = setTimeout;

export interface MountOptions {
  /** The attribute prefix, as in `spx({ schema })`. */
  schema?: string | null;
  /** The page's address. `/` by default. */
  url?: string;
}

/** A piece of HTML in the document, with its components running. */
export interface Fixture {
  /** The element around the HTML. It plays the part of a fragment. */
  readonly container: HTMLElement;
  /** The mounted instance with this alias, the first of this name, or the first of all. Throws where there is none. */
  component<T extends object = ComponentInstance>(name?: string): T;
  /** Updates the same page to new HTML, as `spx.reload()` does. */
  morph(html: string): void;
  /** Goes to another page, as a link does. */
  visit(url: string, html: string): void;
  /** Resolves once changes to the DOM have been noticed, lazy classes loaded and mistakes in directives reported. */
  settle(): Promise<void>;
}

/** A registry that tells which lazy classes are on their way. */
class WatchedRegistry extends Registry {
  readonly loads: Promise<unknown>[] = [];

  override load(name: string): Promise<unknown> {
    const loading = super.load(name);
    this.loads.push(loading);
    return loading;
  }
}

/** Puts the HTML into the document and mounts its components. Any earlier fixture is cleaned up first. */
export function mount(classes: Registrable, html: string, { schema = 'spx', url = '/' }: MountOptions = {}): Fixture {
  if (typeof document === 'undefined') throw new TypeError("spx: mount needs a DOM: set environment to 'happy-dom'");
  const registry = new WatchedRegistry();
  registry.register(classes);
  const parser = new Parser();
  const container = render(html, parser);
  cleanup();

  const log = createLog(1);
  const directives = new Directives(schema, log);
  const controller = new AbortController();
  const host = {
    directives,
    log,
    page: describePage(new URL(url, 'http://localhost'), 'initial'),
    signal: controller.signal,
  };
  const components = new Components(host, registry);
  let base = render(html, parser);

  const stop = (): void => {
    controller.abort();
    container.remove();
  };
  document.addEventListener(CLEANUP, stop, { once: true });
  document.body.append(container);
  components.flush();

  return {
    container,
    component<T extends object>(name?: string): T {
      const instance = name ? components.first<T>(name) : components.live<T>()[0];
      if (!instance) throw new ReferenceError(`spx: no component ${name ? `called "${name}" ` : ''}is mounted`);
      return instance;
    },
    morph(html): void {
      const next = render(html, parser);
      components.hold();
      refresh([container, base, next], directives, { parser });
      repairAttributes(container);
      base = next;
      components.flush({ roots: [container], kind: 'refresh', fresh: true });
    },
    visit(url, html): void {
      const location = new URL(url, host.page.location);
      base = render(html, parser);
      components.hold();
      swap([[container, render(html, parser)]], {
        directives,
        parser,
        startsAfresh: () => false,
        isForeign: () => false,
      });
      repairAttributes(container);
      host.page = describePage(location, 'visit');
      components.flush({ roots: [container], kind: 'swap', fresh: true });
    },
    async settle(): Promise<void> {
      repairAttributes(container);
      // A lazy component may add another as it mounts.
      do {
        await Promise.allSettled(registry.loads.splice(0));
        // One task for pending changes, and one for the check that follows them.
        for (let tasks = 0; tasks < 2; tasks++) await new Promise((resolve) => realSetTimeout(resolve));
      } while (registry.loads.length);
    },
  };
}

/** Unmounts the components of the current fixture and removes its HTML. Made for `afterEach`. */
export function cleanup(): void {
  document.dispatchEvent(new Event(CLEANUP));
}

function render(html: string, parser: Parser): HTMLElement {
  if (typeof html !== 'string') throw new TypeError(`spx: the HTML must be a string, not ${typeof html}`);
  const element = document.createElement('div');
  element.append(parser.fragment(html));
  return element;
}

/** Once an attribute with a colon in its name is overwritten, happy-dom's `getAttribute` still gives the old value. */
function repairAttributes(container: Element): void {
  for (const element of container.querySelectorAll('*')) {
    for (const attribute of [...element.attributes]) {
      if (element.getAttributeNode(attribute.name) === attribute) continue;
      while (element.getAttributeNode(attribute.name)) element.removeAttribute(attribute.name);
      element.setAttributeNode(attribute);
    }
  }
}
