import { allOfEach, listen } from '../../../shared/dom';
import type { Scope } from './scope';

/** How many of the CSS animations that have started are remembered. */
const REMEMBERED = 200;
const SVG_ANIMATIONS = 'animate,animateMotion,animateTransform,set';

/** Makes the animations of elements that the next page reuses start afresh. */
export class Animations {
  /** The browser no longer lists an animation that has ended and left no trace. */
  readonly #started = new Set<Animation>();

  constructor(signal: AbortSignal) {
    listen('animationstart', (event) => this.#remember(startedBy(event)), signal);
    // Asking any sooner would make the browser work out the first page's styles twice.
    requestAnimationFrame(() => this.#remember(document.getAnimations()));
  }

  restart({ roots, isLeaving }: Scope): void {
    for (const animation of new Set([...this.#started, ...document.getAnimations()])) {
      const target = (animation.effect as KeyframeEffect | null)?.target;
      if (!target?.isConnected || animation.playState === 'idle') this.#started.delete(animation);
      else if (isLeaving(target)) reset(animation, roots.includes(target));
    }
    for (const element of roots.flatMap((root) => allOfEach<SVGElement>(root, SVG_ANIMATIONS))) {
      if (isLeaving(element)) element.ownerSVGElement?.setCurrentTime(0);
    }
  }

  #remember(animations: Animation[]): void {
    for (const animation of animations) if (animation instanceof CSSAnimation) this.#started.add(animation);
    for (const oldest of this.#started) {
      if (this.#started.size <= REMEMBERED) break;
      this.#started.delete(oldest);
    }
  }
}

function startedBy({ target, pseudoElement }: AnimationEvent): Animation[] {
  return (target as Element).getAnimations({ subtree: !!pseudoElement });
}

/** What CSS started is rewound, and what a script started is ended. */
function reset(animation: Animation, isOnRoot: boolean): void {
  if (animation.timeline !== document.timeline || animation instanceof CSSTransition) return;
  if (animation instanceof CSSAnimation) {
    animation.currentTime = 0;
    return;
  }
  // One on a fragment may be a page transition, and an endless one may belong to a component that stays.
  const isEndless = animation.effect?.getTiming().iterations === Infinity;
  if (!isOnRoot && !isEndless) animation.cancel();
}
