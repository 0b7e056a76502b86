import { defineFeature, type Kernel, type Visit } from '../../../session';
import { onAbort } from '../../../shared/timing';
import { manifest } from './manifest';
import { sendWatched } from './send';

/** Tells how much of a form has been sent: `spx-upload` and the `upload` event. */
export const upload = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  const watchers = new Map<unknown, (loaded: number, total: number) => void>();
  kernel.tap('begin', (visit, waiting) => {
    const { page, element, options } = visit;
    const marked = markedFor(kernel, visit);
    if (!options.body || (!marked.length && !kernel.hooks.has('upload'))) return;
    const bars = marked.filter((each) => each instanceof HTMLProgressElement);
    const fill = (share: number): void => {
      for (const bar of bars) bar.value = share * bar.max;
    };
    watchers.set(options.body, (loaded, total) => {
      fill(loaded / total);
      kernel.hooks.emit('upload', { page, loaded, total }, element);
    });
    onAbort(waiting, () => {
      watchers.delete(options.body);
      fill(0);
    });
  });
  kernel.use('request', (request, next) => {
    const watcher = watchers.get(request.body);
    if (watcher) request.fetch = (url, init) => sendWatched(url, init, watcher);
    return next();
  });
});

/** The visit's form and the elements in it, as far as they have `spx-upload`. */
function markedFor({ directives }: Kernel, { form }: Visit): Element[] {
  return form ? [form, ...directives.all(form, 'upload')].filter((each) => directives.isOn(each, 'upload')) : [];
}
