import type { Session } from '../contract';
import { isElement } from '../../shared/dom';
import { isSubmitButton } from '../../shared/forms';
import { isForm } from './elements';

/** Asks the `spx-confirm` question before anything else hears of the click or submit. */
export function watchConfirms({ directives, signal }: Session): void {
  // A submit comes after validation. A button that is an action causes none.
  const asksOnSubmit = (element: Element): boolean =>
    isForm(element) || (isSubmitButton(element) && !directives.get(element, 'map'));

  const ask = (event: Event, candidates: (Element | null)[]): void => {
    const questions = candidates.map((element) => directives.get(element, 'confirm'));
    const question = questions.find((text) => text !== undefined);
    if (question === undefined || confirm(question || 'Are you sure?')) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const onClick = (event: Event): void => {
    const path = event.composedPath().filter(isElement);
    const candidates = path.filter((element) => !asksOnSubmit(element));
    ask(event, candidates);
  };
  const onSubmit = (event: SubmitEvent): void => ask(event, [event.submitter, event.target as Element]);

  addEventListener('click', onClick, { signal, capture: true });
  addEventListener('submit', onSubmit, { signal, capture: true });
}
