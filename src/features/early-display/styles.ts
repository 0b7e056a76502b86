import { STYLES } from '../../morph/resources';
import { Staging } from '../../morph/staging';
import { stylesLoaded, type Incoming, type Kernel } from '../../session';
import { all } from '../../shared/dom';

/** Calls `show` once the stylesheets have loaded that the fragments have gained since the `old` version. */
export async function withStyles(kernel: Kernel, old: Document, incoming: Incoming, show: () => void): Promise<void> {
  const { signal } = kernel.shown;
  const added = all(incoming.document.body, STYLES).slice(all(old.body, STYLES).length);
  const staging = new Staging(incoming.base);
  staging.addStandIns(added.filter((style) => incoming.fragments.some((root) => root.contains(style))));
  try {
    if (staging.loading.length) await stylesLoaded(kernel, signal, Promise.all(staging.loading));
    signal.throwIfAborted();
    staging.apply();
    show();
  } finally {
    staging.cleanUp();
  }
}
