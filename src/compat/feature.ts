import { serviceOf } from '../features/contract';
import { evaluation, isEvaluated } from '../morph/resources';
import { isExternal, scriptsIn } from '../morph/scripts';
import type { Feature, Kernel } from '../session';
import { keepFirstPageFresh } from './first-page';
import { lendIds } from './morph';
import { followPages } from './page';

/** What SPX does on a visit besides. It starts before `components`, so it sees the page before any `unmount`. */
export const compat: Feature = {
  name: 'compat',
  start(kernel) {
    followPages(kernel);
    keepFirstPageFresh(kernel);
    lendIds(kernel);
    kernel.tap('check', (_visit, incoming) => renewInlineScripts(kernel, incoming.document.head));
    kernel.tap('leave', () => captureWatched(kernel));
    kernel.tap('activated', ({ kind, page, element }) => {
      if (kind.name === 'hydrate') kernel.hooks.emit('load', { page }, element);
    });
  },
};

/** Without `spx-eval`, one that the last page had too would not run again. */
function renewInlineScripts({ config, directives }: Kernel, head: Element): void {
  for (const script of scriptsIn([head])) {
    if (isExternal(script) || evaluation(script, directives)) continue;
    if (isEvaluated(script, config.eval, directives)) script.setAttribute(directives.name('eval'), 'true');
  }
}

function captureWatched(kernel: Kernel): void {
  const { directives } = kernel;
  const watched = `${directives.selector('watch')}:not(${directives.selector('watch', 'false')})`;
  if (document.querySelector(watched)) serviceOf(kernel, 'capture')?.save([watched]);
}
