import type { Session } from '../index';
import { all, remove } from '../shared/dom';
import { after, onAbort } from '../shared/timing';
import { addClasses } from './classes';
import type { Stage, Transition } from './types';

/** Runs a transition's own steps around `swap`, which fills `stage.entering`. */
export async function playSteps(
  session: Session,
  transition: Transition,
  stage: Stage,
  swap: () => Promise<void>,
): Promise<void> {
  const { order = 'out-in', duration = 0 } = transition;
  const { signal } = stage;
  const step = async (name: 'out' | 'in'): Promise<void> => {
    signal.throwIfAborted();
    const removeClass = addClasses([name], signal);
    const results = [transition[name]?.(stage)].flat() as (Animation | undefined)[];
    const minimum = duration && new Promise<void>((resolve) => after(duration, signal, resolve));
    await Promise.all([minimum, ...results.map((result) => result?.finished ?? result)]);
    signal.throwIfAborted();
    removeClass();
  };

  const originals = stage.leaving;
  const scrolls = originals.map((original) => ({ left: original.scrollLeft, top: original.scrollTop }));
  if (order === 'out-in') {
    // The fragments' roots, and some of their content, stay for the new page.
    const restore = remember(originals, signal, true);
    await step('out');
    restore();
  } else stage.leaving = originals.map((original) => standIn(session, original));

  await swap();
  signal.throwIfAborted();
  const release = remember(stage.entering, signal, false);
  if (order !== 'out-in') {
    stage.leaving.forEach((copy, i) => {
      // Coming second, the copy is not the one that is found by id.
      stage.entering[i]!.after(copy);
      copy.scrollTo({ ...scrolls[i], behavior: 'instant' });
      onAbort(signal, () => remove(copy));
    });
  }
  await Promise.all([step('in'), order === 'both' && step('out')]);
  if (order === 'in-out') await step('out');
  // The new page's scripts have run meanwhile, and the styles and classes may be theirs.
  release([]);
}

/**
 * Notes the elements' animations, style and class, and goes back to them on abort.
 * The function that it returns does so at once, for the attributes that it is given.
 */
function remember(elements: HTMLElement[], signal: AbortSignal, subtree: boolean): (names?: string[]) => void {
  const animations = (): Animation[] => elements.flatMap((element) => element.getAnimations({ subtree }));
  const known = animations();
  const saved = elements.map((element) => ({
    class: element.getAttribute('class'),
    style: element.getAttribute('style'),
  }));
  const restore = (names = ['class', 'style']): void => {
    forget();
    // Those that CSS started end with their class.
    for (const each of animations()) if (each.constructor === Animation && !known.includes(each)) each.cancel();
    elements.forEach((element, i) => {
      for (const name of names) {
        const value = saved[i]![name as 'class' | 'style'];
        if (element.getAttribute(name) === value) continue;
        if (value === null) element.removeAttribute(name);
        // A strict CSP refuses the style attribute, but not the property.
        else if (name === 'style') element.style.cssText = value;
        else element.className = value;
      }
    });
  };
  const forget = onAbort(signal, () => restore());
  return restore;
}

/** A lifeless copy of a fragment, pinned where the visitor sees it now. */
function standIn({ directives }: Session, original: HTMLElement): HTMLElement {
  const copy = original.cloneNode(true) as HTMLElement;
  const { top, left, width, height } = original.getBoundingClientRect();
  for (const name of copy.getAttributeNames()) {
    if (name.startsWith(directives.prefix || directives.name('component'))) copy.removeAttribute(name);
  }
  // It must not join a radio group or a form, load a frame, or play.
  for (const name of ['name', 'form', 'autoplay', 'srcdoc']) {
    for (const element of all(copy, `[${name}]`)) element.removeAttribute(name);
  }
  for (const frame of all(copy, 'iframe')) frame.removeAttribute('src');
  copy.setAttribute(directives.name('ignore'), '');
  copy.inert = true;
  copy.classList.add('spx-old');
  copy.style.cssText += `;position:fixed;box-sizing:border-box;margin:0;top:${top}px;left:${left}px;width:${width}px;height:${height}px`;
  return copy;
}
