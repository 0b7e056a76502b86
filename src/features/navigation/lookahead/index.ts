import { missingFragment } from '../../../morph/fragments';
import { baseOf } from '../../../morph/resources';
import { decide, defineFeature, type Kernel, type Reply } from '../../../session';
import { asksForFullLoad } from '../../../shared/headers';
import { serviceOf, type Candidate, type Prefetch, type Services } from '../../contract';
import { prepareBack } from './back';
import { FirstScreen } from './first-screen';
import { manifest } from './manifest';
import { Speculation } from './speculation';
import { replayToggles } from './toggles';

/** Goes on from a prefetch: to the files of its first screen or, where the browser will load it, to a rule for that. */
export const lookahead = /* @__PURE__ */ defineFeature(manifest, (kernel, { prefetchAssets, speculate }) => {
  const firstScreen = new FirstScreen(kernel);
  const speculation = new Speculation(kernel);
  prepareBack(kernel);
  replayToggles(kernel);

  const follow = (prefetch: Prefetch, reply: Reply): void => {
    if (prefetch.kind.inPlace || !reply.html || asksForFullLoad(reply)) return;
    const next = kernel.documents.peek(reply);
    const candidate = { reply, document: next, base: baseOf(next, reply.url) };
    const fits = wouldFit(kernel, prefetch, candidate);
    if (prefetchAssets && fits) firstScreen.fetch(prefetch, candidate);
    // The browser would request the link again, and not the address that it led to.
    if (speculate && !fits && !reply.redirected) speculation.add(prefetch);
  };
  const service: Services['lookahead'] = {
    follow,
    speculate: (prefetch) => speculate && speculation.add(prefetch),
    withdraw: () => speculation.withdraw(),
  };
  return { service };
});

/** Whether a visit could show the reply, as far as that can be told before the click. */
function wouldFit(kernel: Kernel, { page, kind }: Prefetch, candidate: Candidate): boolean {
  const { reply, document: next } = candidate;
  const required = page.fragments.filter((selector) => isRequired(kernel, selector));
  const isShown = decide({ kind, isUnsafe: false }, reply).action === 'render' && kernel.intercepts(reply.url);
  const fits = isShown && !kernel.live.needsFullLoad && !missingFragment(required, next);
  return (
    fits && [serviceOf(kernel, 'csp'), serviceOf(kernel, 'deployment')].every((judge) => judge?.fits(candidate) ?? true)
  );
}

/** Beside configured fragments, a marked one may be missing. */
function isRequired({ config }: Kernel, selector: string): boolean {
  return !config.fragments.length || config.fragments.includes(selector);
}
