import type { ComponentInstance } from '../../components/component';
import type { Registrable } from '../../components/registry';
import { checkOptions, type Rules } from '../../shared/options';
import { Stage, type MountOptions } from './stage';

export type { MountOptions };

const CLEANUP = 'spx:testing-cleanup';
const RULES: Rules = {
  schema: 'string|null',
  url: 'string|object',
  directives: { accepts: 'array', items: 'string' },
  strict: 'boolean',
};

/** The running fixture answers with the way to stop it, as what a listener throws would not reach the test. */
type CleanupEvent = CustomEvent<(() => void)[]>;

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
  /** Resolves once changes to the DOM have been noticed, and lazy classes loaded. Rejects on a mistake or error. */
  settle(): Promise<void>;
}

/** Puts the HTML into the document and mounts its components. Any earlier fixture is cleaned up first. */
export function mount(classes: Registrable, html: string, options: MountOptions = {}): Fixture {
  if (typeof document === 'undefined') throw new TypeError("spx: mount needs a DOM: set environment to 'happy-dom'");
  checkOptions(options, RULES, 'mount');
  const stage = new Stage(classes, html, options);
  cleanup();
  const stop = (event: Event): unknown => (event as CleanupEvent).detail.push(() => stage.stop());
  document.addEventListener(CLEANUP, stop, { once: true });
  stage.start();
  return {
    container: stage.container,
    component: (name) => stage.component(name),
    morph: (html) => stage.morph(html),
    visit: (url, html) => stage.visit(url, html),
    settle: () => stage.settle(),
  };
}

/** Unmounts the components of the current fixture and removes its HTML. Made for `afterEach`. */
export function cleanup(): void {
  const event: CleanupEvent = new CustomEvent(CLEANUP, { detail: [] });
  document.dispatchEvent(event);
  for (const stop of event.detail) stop();
}
