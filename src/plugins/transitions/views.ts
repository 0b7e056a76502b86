import type { Page, Session } from '../../entries';
import { addClasses } from './classes';
import { lookUp, namespacesOf } from './names';
import type { View, ViewHook } from './types';

/** Follows the namespaces of the page that is shown, and calls the hooks of their views. */
export class Views {
  namespaces: string[] = [];
  readonly #session: Session;
  readonly #views: Record<string, View> | undefined;
  #removeClasses: (() => void) | undefined;

  constructor(session: Session, views?: Record<string, View>) {
    this.#session = session;
    this.#views = views;
  }

  /** Reads the page's namespaces, and shows them as classes on `<html>`. */
  markPage(): void {
    this.#removeClasses?.();
    this.namespaces = namespacesOf(this.#session, document);
    const classes = this.namespaces.map((name) => `page-${name}`);
    this.#removeClasses = addClasses(classes, this.#session.signal);
  }

  /** Nothing waits for a hook, and one that fails does not stop the others. */
  call(hook: ViewHook, page: Page, namespaces = this.namespaces): void {
    const callView = async (name: string): Promise<unknown> => lookUp(this.#views, name)?.[hook]?.(page);
    for (const name of namespaces) callView(name).catch((error) => reportFailure(this.#session, error));
  }
}

export function reportFailure({ log }: Session, error: unknown): void {
  log.error('a transition or view failed', error);
}
