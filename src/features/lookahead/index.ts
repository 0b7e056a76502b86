import { missingFragment } from '../../morph/fragments';
import { baseOf } from '../../morph/resources';
import type { Feature } from '../../session/feature';
import type { Kernel } from '../../session/kernel';
import { decide } from '../../session/steps/outcome';
import type { Reply } from '../../session/types';
import { messagesOf, type Forecast, type Prefetch } from '../contract';
import { FirstScreen } from './first-screen';
import { Speculation } from './speculation';

interface LookaheadConfig {
  prefetchAssets: boolean;
  speculate: boolean;
}

/** Goes on from a prefetch: to the files of its first screen or, where the browser will load it, to a rule for that. */
export const lookahead: Feature<LookaheadConfig> = {
  name: 'lookahead',
  defaults: { prefetchAssets: true, speculate: true },
  start(kernel, { prefetchAssets, speculate }) {
    const firstScreen = new FirstScreen(kernel);
    const speculation = new Speculation(kernel);

    messagesOf(kernel).on('prefetched', (prefetch, reply) => {
      if (prefetch.kind.inPlace || !reply.html || reply.headers.has('X-SPX-Location')) return;
      const forecast = forecastFor(kernel, prefetch, reply);
      if (prefetchAssets && forecast.fits) firstScreen.fetch(prefetch, forecast);
      // The browser would request the link again, and not the address that it led to.
      if (speculate && !forecast.fits && !reply.redirected) speculation.add(prefetch);
    });
  },
};

/** Whether a visit could show the reply, as far as that can be told before the click. */
function forecastFor(kernel: Kernel, { page, kind }: Prefetch, reply: Reply): Forecast {
  const next = kernel.documents.peek(reply);
  const required = page.fragments.filter((selector) => isRequired(kernel, selector));
  const isShown = decide({ kind, isUnsafe: false }, reply).action === 'render' && kernel.intercepts(reply.url);
  const fits = isShown && !kernel.live.needsFullLoad && !missingFragment(required, next);
  const forecast = { reply, document: next, base: baseOf(next, reply.url), fits };
  messagesOf(kernel).emit('forecast', forecast);
  return forecast;
}

/** Beside configured fragments, a marked one may be missing. */
function isRequired({ config }: Kernel, selector: string): boolean {
  return !config.fragments.length || config.fragments.includes(selector);
}
