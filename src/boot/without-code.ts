// What a method does when its code is lost, or the session has ended before it came.
import type { Boot, Source, VisitOptions } from '../session';
import { createPage, type Outcome } from '../shared/page';

type Options = VisitOptions & Source & { draft?: boolean };

export function callWithoutCode({ features, signal, page }: Boot, name: string, [subject, second]: unknown[]): unknown {
  const { failure } = features;
  const options: Options = Object(second);
  const end = (outcome: Outcome, url = page.location): Promise<unknown> =>
    Promise.resolve({ ...createPage(url, 'visit'), outcome, reason: failure?.message });

  if (name === 'push' || name === 'replace') {
    history[`${name}State`](null, '', `${subject}`);
    if (second !== undefined) document.title = `${second}`;
    return undefined;
  }
  if (['fetch', 'patch', 'edit'].includes(name)) return Promise.reject(failure ?? signal.reason);
  if (!['visit', 'render', 'form', 'reload', 'hydrate'].includes(name)) return Promise.resolve();
  if (signal.aborted) return end('aborted');
  // A full load in place of an update would lose what was typed.
  if (name === 'reload' || name === 'hydrate' || options.draft) return end('failed');
  if (name === 'form') {
    // While its `submit` event is under way, a form cannot be submitted.
    setTimeout(() => submitQuietly(subject as HTMLFormElement, options.submitter as HTMLElement));
    return end('handed-over');
  }
  const url = new URL(`${subject}`, document.baseURI);
  if (!/^get$/i.test(options.method ?? 'get') || url.protocol === 'javascript:') return end('failed');
  location[options.replace === true || (options.history ?? second) === 'replace' ? 'replace' : 'assign'](url);
  return end('handed-over', url);
}

/** A `submit` listener that calls `spx.form` must not hear of it again. */
function submitQuietly(form: HTMLFormElement, submitter?: HTMLElement): void {
  const hide = (event: Event): void => event.stopImmediatePropagation();
  addEventListener('submit', hide, true);
  HTMLFormElement.prototype.requestSubmit.call(form, submitter);
  removeEventListener('submit', hide, true);
}
