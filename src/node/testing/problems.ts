import { describe, type Log } from '../../shared/log';
import { atEndOfTest } from './runner';
import { realSetTimeout } from './timers';

const MOST_LISTED = 10;

/** Collects mistakes in the markup and errors of components, until they are thrown at the test. */
export class Problems {
  readonly log: Log;
  readonly #isStrict: boolean;
  readonly #warned = new WeakMap<Element, Set<string>>();
  readonly #lines = new Set<string>();
  readonly #errors: unknown[] = [];
  /** How many callers are yet to come for the problems. */
  #awaited = 0;

  /** Unless strict, it only writes them to the console. */
  constructor(isStrict: boolean) {
    this.#isStrict = isStrict;
    this.log = {
      warn: (message, element) => this.#warn(message, element),
      error: (message, error) => this.#fail(message, error),
      info(): void {},
      debug(): void {},
    };
  }

  /** Has the test runner call `finish` after the test, if it can. */
  holdUntilEndOfTest(finish: () => void): void {
    const isHooked = atEndOfTest(() => {
      this.#awaited--;
      finish();
    });
    if (isHooked) this.#awaited++;
  }

  /** Keeps the problems for a caller that looks at them right after the work. */
  async holdDuring(work: Promise<void>): Promise<void> {
    this.#awaited++;
    await work.finally(() => this.#awaited--);
  }

  /** Each problem is thrown once. */
  throwIfAny(): void {
    const all = [...this.#lines];
    const [cause] = this.#errors.splice(0);
    this.#lines.clear();
    if (!all.length) return;
    const more = all.length > MOST_LISTED ? [`and ${all.length - MOST_LISTED} more`] : [];
    const lines = [...all.slice(0, MOST_LISTED), ...more].map((line) => `spx: ${line}`);
    throw new Error(lines.join('\n'), cause instanceof Error ? { cause } : undefined);
  }

  /** The element is only named: printing one takes thousands of lines. */
  #warn(message: string, element?: Element): void {
    if (element) {
      const said = this.#warned.get(element) ?? new Set();
      if (said.has(message)) return;
      this.#warned.set(element, said.add(message));
    }
    const line = element ? `${describe(element)} ${message}` : message;
    if (this.#isStrict) this.#add(line);
    else console.warn(`spx: ${line}`);
  }

  #fail(message: string, error: unknown): void {
    if (!this.#isStrict) {
      console.error(`spx: ${message}`, error);
      return;
    }
    this.#errors.push(error);
    this.#add(`${message} ${error instanceof Error ? error.message : String(error)}`);
  }

  #add(line: string): void {
    this.#lines.add(line);
    // What nobody comes for is an uncaught error, which fails the run in any test runner.
    realSetTimeout(() => this.#awaited || this.throwIfAny());
  }
}
