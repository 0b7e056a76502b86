import type { Manifest } from '../../../session';
import { listen } from '../../../shared/dom';

export const manifest: Manifest<object, object, AbortController> = {
  name: 'unsaved',
  signs: '[spx-unsaved]',
  // Until the code has come, the browser follows links, and so can ask.
  begin({ directives, signal }) {
    const early = new AbortController();
    const options = { signal: AbortSignal.any([signal, early.signal]) };
    const ask = (event: Event): void => event.preventDefault();
    const onInput = ({ target }: Event): void => {
      const isGuarded = directives.isOn(directives.closest(target as Element, 'unsaved'), 'unsaved');
      if (isGuarded) addEventListener('beforeunload', ask, options);
    };
    listen('input', onInput, options.signal);
    listen('submit', () => removeEventListener('beforeunload', ask), options.signal);
    return early;
  },
};
