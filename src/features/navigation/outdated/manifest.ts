import type { Manifest } from '../../../session';
import { matches } from '../../../shared/dom';
import { onNavigate } from '../../../shared/navigation';
import { readStored, writeStored } from '../../../shared/storage';
import type { Marks } from './marks';

export const manifest: Manifest<object, object, Partial<Marks> | undefined> = {
  name: 'outdated',
  // Notes a POST that the browser sends before the code has come. Returns the changes that the page was loaded after.
  begin({ features, first, signal }) {
    let action: string | undefined;
    const note = (address: string): void => {
      if (!features.get('outdated')) action = address;
    };
    const onSubmit = ({ target, submitter, defaultPrevented }: SubmitEvent): void => {
      const isPost = submitter?.matches('[formmethod=post i]') || matches(target as Element, '[method=post i]');
      if (isPost && !defaultPrevented) note('');
    };
    // No sooner, or the code would take the note for one by the page before this.
    const onLeave = (): void => {
      if (action !== undefined) writeStored('sent', { action, from: first.entryKey });
      action = undefined;
    };
    addEventListener('submit', onSubmit, { signal });
    // It tells the address too, and of `form.submit()`.
    onNavigate(({ formData, destination }) => formData && note(destination.url), signal);
    addEventListener('pagehide', onLeave, { signal });
    return readStored('changes', 'localStorage');
  },
};
