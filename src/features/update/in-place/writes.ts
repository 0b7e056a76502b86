import { forgetLastNews } from '../../../morph/update';
import type { Kernel } from '../../../session';
import { isElement } from '../../../shared/dom';

/** Knows what the answers to writes have brought, so that the next can bring it again: a notice, and its script. */
export class Writes {
  readonly #kernel: Kernel;
  readonly #news = new WeakMap<Element, 'added' | 'changed'>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Runs the update of these roots that answers a write. */
  show<Result>(roots: Element[], update: () => Result): Result {
    forgetLastNews(this.#kernel, roots, {
      wasNews: (live) => this.#news.get(live),
      willRun: (script) => this.#kernel.live.scripts.isDue(script, document.baseURI),
    });
    const observer = new MutationObserver(() => {});
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    const result = update();
    this.#note(observer.takeRecords());
    observer.disconnect();
    return result;
  }

  #note(records: MutationRecord[]): void {
    const moved = new Set(records.flatMap(({ removedNodes }) => [...removedNodes]));
    for (const { type, target, addedNodes } of records) {
      for (const node of type === 'characterData' ? [target] : addedNodes) {
        const { parentElement } = node;
        if (moved.has(node)) continue;
        if (isElement(node)) this.#news.set(node, 'added');
        else if (parentElement && node.nodeValue?.trim() && !this.#news.has(parentElement)) {
          this.#news.set(parentElement, 'changed');
        }
      }
    }
  }
}
