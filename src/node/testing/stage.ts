import { audit } from '../../components/audit';
import { MorphedComponents } from '../../components/morphed';
import { noteBuilt } from '../../components/rebuild';
import type { Registrable } from '../../components/registry';
import { describePage } from '../../components/standalone';
import { lint } from '../../mistakes/lint';
import { Directives } from '../../shared/directives';
import type { Log } from '../../shared/log';
import type { Page } from '../../shared/page';
import { Fragment } from './fragment';
import { answerLookups } from './lookups';
import { Problems } from './problems';
import { WatchedRegistry } from './watched-registry';

export interface MountOptions {
  /** The attribute prefix, as in `spx({ schema })`. */
  schema?: string | null;
  /** The page's address. `/` by default. */
  url?: string;
  /** Your own directives, without the prefix, so that they do not count as mistakes. */
  directives?: string[];
  /** With `false`, mistakes in the markup and errors of components are logged, and do not fail the test. */
  strict?: boolean;
}

/** What lies behind a fixture. Each step ends by throwing the mistakes and errors so far. */
export class Stage {
  readonly container: HTMLElement;
  readonly #controller = new AbortController();
  readonly #registry = new WatchedRegistry();
  readonly #problems: Problems;
  readonly #custom: string[];
  readonly #fragment: Fragment;
  readonly #host: { directives: Directives; log: Log; page: Page; signal: AbortSignal };
  readonly #components: MorphedComponents;

  constructor(classes: Registrable, html: string, options: MountOptions) {
    const { schema = 'spx', url = '/', directives: custom = [], strict = true } = options;
    this.#registry.register(classes);
    this.#custom = custom;
    this.#problems = new Problems(strict);
    const { log } = this.#problems;
    const directives = new Directives(schema, log);
    this.#fragment = new Fragment(html, directives);
    this.container = this.#fragment.element;
    const page = describePage(new URL(url, 'http://localhost'), 'initial');
    this.#host = { directives, log, page, signal: this.#controller.signal };
    this.#components = new MorphedComponents(this.#host, this.#registry);
  }

  start(): void {
    this.#problems.holdUntilEndOfTest(() => this.#check());
    answerLookups(this.#components, this.#host.signal);
    document.body.append(this.container);
    this.#components.flush();
    this.#check();
  }

  stop(): void {
    this.#findMistakes();
    this.#controller.abort();
    this.container.remove();
    this.#problems.throwIfAny();
  }

  component<T extends object>(name?: string): T {
    const component = name ? this.#components.first<T>(name) : this.#components.live<T>()[0];
    if (component) return component;
    // The error of a constructor says more than that there is no instance.
    this.#problems.throwIfAny();
    throw new ReferenceError(name ? `spx: no component called "${name}" is mounted` : 'spx: no component is mounted');
  }

  morph(html: string): void {
    const next = this.#fragment.render(html);
    this.#components.hold();
    this.#fragment.refresh(next);
    this.#components.flush({ roots: [this.container], kind: 'refresh', fresh: true });
    this.#check();
  }

  visit(url: string, html: string): void {
    const location = new URL(url, this.#host.page.location);
    const next = this.#fragment.render(html);
    this.#components.hold();
    noteBuilt(this.#components, this.#host.directives.selector('bind'));
    this.#fragment.swap(next, this.#fragment.render(html));
    this.#host.page = describePage(location, 'visit');
    this.#components.flush({ roots: [this.container], kind: 'swap', fresh: true });
    this.#check();
  }

  async settle(): Promise<void> {
    this.#fragment.repairAttributes();
    await this.#problems.holdDuring(this.#registry.settle());
    this.#check();
  }

  #check(): void {
    this.#findMistakes();
    this.#problems.throwIfAny();
  }

  /** The components' own audit comes a task later, and only in the development build. */
  #findMistakes(): void {
    if (this.#host.signal.aborted) return;
    const { context, elements } = this.#components.inspection;
    lint(this.container, this.#host, this.#custom);
    audit(context, elements);
  }
}
