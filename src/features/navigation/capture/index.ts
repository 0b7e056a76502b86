import { defineFeature } from '../../../session';
import { toSelectors } from '../../../shared/selectors';
import type { Services } from '../../contract';
import { capturePage } from './capture';
import { manifest } from './manifest';

/** Saves the live DOM into the cached copy: `spx.capture`, `spx-cache="update"` and components with `merge`. */
export const capture = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  const save = (selectors?: string[]): void => capturePage(kernel, selectors);
  kernel.tap('leave', ({ options }) => {
    if (options.cache === 'update') capturePage(kernel);
  });
  return {
    capture: (names?: string | string[]) => save(names ? toSelectors(names, kernel.directives) : undefined),
    service: { save } satisfies Services['capture'],
  };
});
