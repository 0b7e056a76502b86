import type { Memory } from '../../../session';
import type { Directives } from '../../../shared/directives';
import { idOf } from '../../../shared/dom';
import { numbered } from '../../../shared/numbered';
import type { Point } from '../../../shared/scroll';

/** Where the elements marked `spx-scroll-keep` are scrolled to. */
export function scrollerMemory(directives: Directives): Memory<Record<string, Point>> {
  const scrollers = (): [string, Element][] => numbered(directives.all(document, 'scroll-keep'), idOf);
  return {
    save: () => Object.fromEntries(scrollers().map(([key, element]) => [key, [element.scrollLeft, element.scrollTop]])),
    restore(saved) {
      for (const [key, element] of scrollers()) {
        const [left, top] = saved[key] ?? [];
        if (top !== undefined) element.scrollTo({ left, top, behavior: 'instant' });
      }
    },
  };
}
