import type { ComponentInstance } from '../../components/component';
import type { Components } from '../../components/reconcile';
import { MorphedComponents } from '../../components/morphed';
import type { Registrable } from '../../components/registry';
import { describePage } from '../../components/standalone';
import { Directives } from '../../shared/directives';
import { createLog } from '../../shared/log';
import { Fragment } from './fragment';
import { WatchedRegistry } from './watched-registry';

const CLEANUP = 'spx:testing-cleanup';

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

/** Puts the HTML into the document and mounts its components. Any earlier fixture is cleaned up first. */
export function mount(classes: Registrable, html: string, { schema = 'spx', url = '/' }: MountOptions = {}): Fixture {
  if (typeof document === 'undefined') throw new TypeError("spx: mount needs a DOM: set environment to 'happy-dom'");
  const registry = new WatchedRegistry();
  registry.register(classes);
  const log = createLog(1);
  const directives = new Directives(schema, log);
  const fragment = new Fragment(html, directives);
  const container = fragment.element;
  cleanup();

  const page = describePage(new URL(url, 'http://localhost'), 'initial');
  const host = { directives, log, page, signal: attachUntilCleanup(container) };
  const components = new MorphedComponents(host, registry);
  components.flush();

  return {
    container,
    component: (name) => findComponent(components, name),
    morph(html): void {
      const next = fragment.render(html);
      components.hold();
      fragment.refresh(next);
      components.flush({ roots: [container], kind: 'refresh', fresh: true });
    },
    visit(url, html): void {
      const location = new URL(url, host.page.location);
      const next = fragment.render(html);
      components.hold();
      fragment.swap(next, fragment.render(html));
      host.page = describePage(location, 'visit');
      components.flush({ roots: [container], kind: 'swap', fresh: true });
    },
    settle(): Promise<void> {
      fragment.repairAttributes();
      return registry.settle();
    },
  };
}

/** Unmounts the components of the current fixture and removes its HTML. Made for `afterEach`. */
export function cleanup(): void {
  document.dispatchEvent(new Event(CLEANUP));
}

/** Puts the container into the document. The signal aborts on `cleanup`, just before it is taken out again. */
function attachUntilCleanup(container: HTMLElement): AbortSignal {
  const controller = new AbortController();
  const detach = (): void => {
    controller.abort();
    container.remove();
  };
  document.addEventListener(CLEANUP, detach, { once: true });
  document.body.append(container);
  return controller.signal;
}

function findComponent<T extends object>(components: Components, name?: string): T {
  const component = name ? components.first<T>(name) : components.live<T>()[0];
  if (component) return component;
  throw new ReferenceError(name ? `spx: no component called "${name}" is mounted` : 'spx: no component is mounted');
}
