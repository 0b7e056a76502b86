import { splitExcluded } from '../morph/resources';
import { markedFragments, toSelectors, usualFragments } from '../shared/selectors';
import type { Kernel } from './kernel';
import type { Visit, VisitOptions } from './types';

/** The selectors that a visit with these options changes. */
export function fragmentsFor(kernel: Kernel, options: VisitOptions = {}): string[] {
  return kernel.kinds.of(options).fragmentsFor?.(options) ?? targetsOf(kernel, options);
}

/** The fragments that `target` names, or else the configured and marked ones, and those that `replace` adds. */
export function targetsOf({ config, directives }: Kernel, { target, replace }: VisitOptions): string[] {
  const [named] = splitExcluded(toSelectors(target, directives));
  const usual = named.length ? named : usualFragments(config, directives);
  const extra = typeof replace === 'boolean' ? [] : toSelectors(replace, directives);
  return [...new Set([...usual, ...extra])];
}

/** The selectors that a reply to this visit must cover, whether or not it is redirected. */
export function wantedFragments({ directives }: Kernel, { page, options }: Visit): string[] {
  return [...page.fragments, ...toSelectors(options.targetRedirect, directives)];
}

/** Settles which fragments change, now that the reply is known. */
export function chooseFragments(kernel: Kernel, visit: Visit, next: Document, isRedirected?: boolean): void {
  const { config, directives } = kernel;
  const { page, options } = visit;
  if (isRedirected && options.targetRedirect !== undefined) {
    page.fragments = targetsOf(kernel, { target: options.targetRedirect });
  }
  // Beside configured fragments, a marked one changes only where both pages have it.
  const marked = config.fragments.length && !options.target ? markedFragments(directives) : [];
  const absent = marked.filter((selector) => !config.fragments.includes(selector) && !next.querySelector(selector));
  page.fragments = page.fragments.filter((selector) => !absent.includes(selector));
}

/** Whether part of the old page stays in view that a usual visit would change. */
export function isPartial(kernel: Kernel, { page: { fragments } }: Visit): boolean {
  return !fragments.includes('body') && fragmentsFor(kernel).some((usual) => !fragments.includes(usual));
}
