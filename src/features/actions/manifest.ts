import type { Manifest } from '../../session';
import { isMarkup } from '../../shared/signs';

const DIRECTIVES = '[spx-confirm],a[spx-method],[spx-map],[spx-submit]';

export const manifest: Manifest = {
  name: 'actions',
  needs: ['forms', 'update'],
  signs: `${DIRECTIVES},[spx-modal]`,
  holds: DIRECTIVES,
  holdsEdits: '[spx-map],[spx-submit]',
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
