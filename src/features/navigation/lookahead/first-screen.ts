import { findAll } from '../../../morph/fragments';
import { isEvaluated } from '../../../morph/resources';
import type { Kernel } from '../../../session';
import { all } from '../../../shared/dom';
import { addAsNewest } from '../../../shared/recent';
import type { Candidate, Prefetch } from '../../contract';
import type { Asset } from './asset';
import { linkedAssets } from './links';
import { pictureAssets } from './pictures';
import { loadIfStorable } from './stored';

/** For each page. */
const MAX_PICTURES = 3;
const MAX_LINKS = 6;
/** For each page that is shown: how many of the pages that nobody aims at get their files. */
const MAX_UNAIMED_PAGES = 2;
/** A file stays in memory for as long as its element is held. */
const MAX_HELD = 30;

/** Fetches the stylesheets, fonts and pictures that the top of a prefetched page needs. */
export class FirstScreen {
  readonly #kernel: Kernel;
  /** A file that says `no-store` has no element, and its entry keeps it from being fetched ahead again. */
  readonly #held = new Map<string, Promise<Element | undefined>>();
  #unaimedPages = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    kernel.tap('leave', () => {
      this.#unaimedPages = 0;
    });
    kernel.tap('purge', () => this.#held.clear());
  }

  fetch({ page, isAimedAt }: Prefetch, { document: next, base }: Candidate): void {
    if (!isAimedAt) this.#unaimedPages++;
    if (!isAimedAt && this.#unaimedPages > MAX_UNAIMED_PAGES) return;
    const { config, directives } = this.#kernel;
    const fragments = page.fragments.flatMap((selector) => findAll(next, selector));
    const headLinks = config.head
      ? all(next.head, 'link').filter((link) => isEvaluated(link, config.eval, directives))
      : [];
    const links = [...headLinks, ...fragments.flatMap((root) => all(root, 'link'))];
    const assets = [
      ...firstOf(linkedAssets(links, base), MAX_LINKS),
      ...firstOf(pictureAssets(fragments, base), MAX_PICTURES),
    ];
    for (const asset of assets) {
      if (!this.#held.has(asset.key)) addAsNewest(this.#held, asset.key, loadIfStorable(this.#kernel, asset), MAX_HELD);
    }
  }
}

function firstOf(assets: Iterable<Asset>, count: number): Asset[] {
  const first = new Map<string, Asset>();
  for (const asset of assets) if (first.set(asset.key, asset).size === count) break;
  return [...first.values()];
}
