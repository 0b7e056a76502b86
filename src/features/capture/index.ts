import type { Feature } from '../../session/feature';
import { toSelectors } from '../../session/visit-options';
import { messagesOf, type FeatureMethods } from '../contract';
import { capturePage } from './capture';

/** Saves the live DOM into the cached copy: `spx.capture`, `spx-cache="update"` and components with `merge`. */
export const capture: Feature<object, Pick<FeatureMethods, 'capture'>> = {
  name: 'capture',
  methods: ['capture'],
  start(kernel) {
    const messages = messagesOf(kernel);
    kernel.tap('ready', () => messages.on('capture', (selectors) => capturePage(kernel, selectors)));
    kernel.tap('leave', ({ options }) => {
      if (options.cache === 'update') capturePage(kernel);
    });
    return {
      capture: (selectors) =>
        messages.emit('capture', selectors ? toSelectors(selectors, kernel.directives) : undefined),
    };
  },
};
