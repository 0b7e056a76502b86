import { create, prefersReducedMotion } from '../../../shared/dom';

export interface ProgressConfig {
  bgColor: string;
  barHeight: string;
  minimum: number;
  easing: string;
  speed: number;
  trickle: boolean;
  trickleSpeed: number;
  /** Milliseconds before the bar shows. */
  threshold: number;
}

/** Shows the bar. Returns a function that fills it and takes it away. */
export function showProgress(config: ProgressConfig, name: string): () => void {
  const { bgColor, barHeight, minimum, easing, speed, trickle, trickleSpeed } = config;
  const isStill = prefersReducedMotion();
  const bar = create('div', { role: 'progressbar', ariaLabel: 'Loading' });
  bar.setAttribute(name, '');
  bar.style.cssText = 'position:fixed;inset:0 0 auto;z-index:2147483647;transform-origin:0;pointer-events:none';
  Object.assign(bar.style, {
    background: bgColor,
    height: barHeight,
    transition: isStill ? '' : `all ${speed}ms ${easing}`,
  });
  let done = 0;
  const fill = (share: number): void => {
    done = share;
    bar.style.transform = `scaleX(${share})`;
  };
  fill(isStill ? 1 : minimum);
  document.documentElement.append(bar);
  const timer = trickle && !isStill ? setInterval(() => fill(done + (0.95 - done) / 10), trickleSpeed) : undefined;

  return () => {
    clearInterval(timer);
    fill(1);
    bar.animate({ opacity: 0 }, isStill ? 0 : speed * 2).onfinish = (): void => bar.remove();
  };
}
