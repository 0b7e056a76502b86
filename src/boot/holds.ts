// A click, submit or edit that needs a directive waits for its code, and then happens once.
import { isPlainClick } from '../observers/eligible';
import { isElement, listen, matches } from '../shared/dom';
import { isSubmitButton } from '../shared/forms';
import type { Loader } from './loader';

/** The directives that the kernel itself reads on a link or a form. */
const KERNEL_HOLDS =
  '[spx-target],[spx-target-redirect],[spx-replace],[spx-history],[spx-head],[spx-scroll],[spx-position],[spx-cache]';

export function holdEarlyEvents(loader: Loader, rewrite: (selector: string) => string, signal: AbortSignal): void {
  /** For each element, the last event of each type that waits. A second click does not become a second request. */
  const waiting = new Map<string, () => void>();

  const whenLoadedFor = (elements: unknown[]): Promise<void> | undefined => {
    const has = (selector: string): boolean =>
      !!selector && elements.some((each) => isElement(each) && matches(each, selector));
    const isHeld = has(loader.selectorOf(loader.waiting, 'holds')) || has(rewrite(KERNEL_HOLDS));
    return isHeld ? loader.requireEach((feature) => has(loader.selectorOf([feature], 'holds'))) : undefined;
  };

  /** Returns whether the event has to wait. */
  const repeatLater = ({ type }: Event, elements: unknown[], repeat: () => void): boolean => {
    const loading = whenLoadedFor(elements);
    if (!loading) return false;
    waiting.set(type, repeat);
    void loading.then(() => {
      if (waiting.get(type) === repeat) repeat();
    });
    return true;
  };

  const hold = (event: Event, elements: unknown[], repeat: () => void): void => {
    if (!repeatLater(event, elements, repeat)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };

  const onClick = (event: MouseEvent): void => {
    const path = event.composedPath().filter(isElement);
    // A submit button's click leads to a submit, which is held in its turn.
    if (!isPlainClick(event) || path.some(isSubmitButton)) return;
    const clicked = path.filter((element) => !matches(element, 'form,input,select,textarea'));
    hold(event, clicked, () => path[0]?.dispatchEvent(new MouseEvent('click', event)));
  };

  const onSubmit = (event: SubmitEvent): void => {
    const form = event.target as HTMLFormElement;
    const submitter = event.submitter as HTMLButtonElement | null;
    const submit = (): void => HTMLFormElement.prototype.requestSubmit.call(form, submitter?.form ? submitter : null);
    if (event.isTrusted) hold(event, [form, submitter], submit);
  };

  const onEdit = (event: Event): void => {
    const field = event.target as HTMLInputElement;
    repeatLater(event, [field, field.form], () => field.dispatchEvent(new Event(event.type, event)));
  };

  addEventListener('click', onClick, { signal, capture: true });
  addEventListener('submit', onSubmit, { signal, capture: true });
  listen('input', onEdit, signal);
  listen('change', onEdit, signal);
}
