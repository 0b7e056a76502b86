import type { Manifest } from '../../session';
import { isMarkup } from '../../shared/signs';

export interface ActionsConfig {
  /** Asks the question of `spx-confirm`, in place of the browser's dialog. */
  confirm: ((question: string, element: Element) => unknown) | false;
}

const DIRECTIVES = '[spx-confirm],a[spx-method],[spx-map],[spx-submit]';

export const manifest: Manifest<ActionsConfig> = {
  name: 'actions',
  needs: ['forms', 'update'],
  defaults: { confirm: false },
  rules: { confirm: 'function|false' },
  signs: `${DIRECTIVES},[spx-validate],[data-turbo-confirm],[data-turbo-method]`,
  holds: DIRECTIVES,
  holdsEdits: '[spx-map],[spx-submit],[spx-validate]',
  // Where the code is lost the browser sends the form, but still not without the question.
  begin({ features, directives, signal }) {
    const ask = (event: Event, asking: unknown[]): void => {
      const marked = asking.find((each) => isMarkup(each, '[spx-confirm]', directives));
      const question = features.failure && !features.get('actions') && directives.get(marked as Element, 'confirm');
      if (typeof question !== 'string' || confirm(question || 'Are you sure?')) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    const options = { signal, capture: true };
    addEventListener('click', (event) => ask(event, [(event.target as Element).closest?.('a')]), options);
    addEventListener('submit', (event) => ask(event, [event.submitter, event.target]), options);
  },
};
