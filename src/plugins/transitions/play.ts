import type { Session, Visit } from '../../entries';
import { atMost } from '../../shared/timing';
import { loadMarked } from './assets';
import { addClasses } from './classes';
import { holdLazyMedia, loadImages } from './media';
import { lookUp } from './names';
import { playSteps } from './steps';
import type { ImageProgress, Stage, TransitionsOptions } from './types';
import { playViewTransition } from './view-transition';

/** One visit's transition. */
export interface Run {
  visit: Visit;
  name?: string;
  /** Aborting it ends the transition and removes every trace of it. */
  controller: AbortController;
  /** Changes the page. It is safe to call again, and after the visit has been aborted. */
  swap(): Promise<unknown>;
}

/** Resolves once the transition has finished, has been interrupted, or has run out of time. */
export async function play(session: Session, options: TransitionsOptions, run: Run): Promise<void> {
  const { visit, name, controller } = run;
  const { signal } = controller;
  const { images, timeout = 5000 } = options;
  const pairs = changingPairs(session, visit);
  const incoming = visit.inPlace ? [] : pairs.map(([, next]) => next);

  const loading = loadMarked(session, visit, signal);
  if (images) {
    const onProgress = (progress: ImageProgress): void => {
      if (typeof images === 'function' && !signal.aborted) images(progress);
    };
    loading.push(loadImages(incoming, visit.page.location, onProgress));
  }
  if (loading.length) await atMost(timeout, signal, Promise.all(loading));
  if (!name || signal.aborted || !mayAnimate()) return;
  const transition = lookUp(options.define, name);
  if (!transition && !document.startViewTransition) return;

  const stage: Stage = { leaving: pairs.map(([live]) => live), entering: [], visit, signal };
  const swap = async (): Promise<void> => {
    await run.swap();
    // A root is replaced where it cannot be morphed.
    stage.entering = pairs.map(([live, next]) => (live.isConnected ? live : next));
  };
  addClasses(['transitioning', `transition-${name}`, visit.direction], signal);
  for (const root of incoming) holdLazyMedia(root, signal);
  const interrupt = options.lock ? undefined : (): void => controller.abort();
  const playing = transition
    ? playSteps(session, transition, stage, swap)
    : playViewTransition(session, stage, swap, interrupt);
  await atMost(timeout, signal, playing);
}

function changingPairs({ directives }: Session, { pairs = [] }: Visit): [live: HTMLElement, next: HTMLElement][] {
  return pairs.filter(([, next]) => directives.word(next, 'morph') !== 'preserve') as [HTMLElement, HTMLElement][];
}

function mayAnimate(): boolean {
  return !document.hidden && !matchMedia('(prefers-reduced-motion)').matches;
}
