import type { Kernel } from '../../session';
import { isElement } from '../../shared/dom';
import { isSubmitButton } from '../../shared/forms';
import { isForm } from './elements';
import type { ActionsConfig } from './manifest';

/** Asks the `spx-confirm` question before anything else hears of the click or submit. */
export class Confirms {
  readonly #kernel: Kernel;
  readonly #ask: Exclude<ActionsConfig['confirm'], false>;
  /** The elements whose question is still open. */
  readonly #asking = new WeakSet<Element>();
  /** The element that has been said yes to, while its click or submit is repeated. */
  #confirmed: Element | undefined;

  constructor(kernel: Kernel, ask: ActionsConfig['confirm']) {
    this.#kernel = kernel;
    this.#ask = ask || ((question) => confirm(question));
  }

  listen(): void {
    const { signal } = this.#kernel;
    addEventListener('click', (event) => this.#onClick(event), { signal, capture: true });
    addEventListener('submit', (event) => this.#onSubmit(event), { signal, capture: true });
  }

  #onClick(event: MouseEvent): void {
    const path = event.composedPath().filter(isElement);
    // A submit comes after validation. A button that is an action causes none.
    const asksOnSubmit = (element: Element): boolean =>
      isForm(element) || (isSubmitButton(element) && !this.#kernel.directives.get(element, 'map'));
    const candidates = path.filter((element) => !asksOnSubmit(element));
    this.#confirm(event, candidates, () => path[0]?.dispatchEvent(new MouseEvent('click', event)));
  }

  #onSubmit(event: SubmitEvent): void {
    const form = event.target as HTMLFormElement;
    const submitter = event.submitter as HTMLButtonElement | null;
    const repeat = (): void => HTMLFormElement.prototype.requestSubmit.call(form, submitter);
    this.#confirm(event, [submitter, form], repeat);
  }

  #confirm(event: Event, candidates: (Element | null)[], repeat: () => void): void {
    const { directives } = this.#kernel;
    const element = candidates.find((each) => directives.get(each, 'confirm') !== undefined);
    if (!element || element === this.#confirmed) return;
    const answer = !this.#asking.has(element) && this.#answerFor(element);
    if (answer && !(answer instanceof Promise)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const asked = meaningOf(candidates);
    // An update may turn the link to `/notes/1` into one to `/notes/2` while the question is open.
    if (answer) void this.#repeatOnYes(element, answer, () => meaningOf(candidates) === asked && repeat());
  }

  /** A dialog that fails has not said yes. */
  #answerFor(element: Element): unknown {
    const { directives, log } = this.#kernel;
    const report = (error: unknown): void => log.error('the option "confirm" failed', error);
    try {
      const answer = this.#ask(directives.get(element, 'confirm') || 'Are you sure?', element);
      return typeof Object(answer).then === 'function' ? Promise.resolve(answer).catch(report) : answer;
    } catch (error) {
      return report(error);
    }
  }

  async #repeatOnYes(element: Element, answer: unknown, repeat: () => void): Promise<void> {
    const { signal } = this.#kernel.shown;
    this.#asking.add(element);
    const isYes = await answer;
    // A form cannot be submitted while its `submit` event is still being fired.
    await new Promise((resolve) => setTimeout(resolve));
    this.#asking.delete(element);
    if (!isYes || signal.aborted) return;
    this.#confirmed = element;
    repeat();
    this.#confirmed = undefined;
  }
}

/** What a click on these elements, or their submit, would ask of the server. */
function meaningOf(elements: (Element | null)[]): string {
  const names = ['href', 'action', 'formaction', 'value'];
  return elements.map((each) => each?.isConnected && names.map((name) => each.getAttribute(name))).join();
}
