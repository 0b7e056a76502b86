import { snapshotPage, type Snapshot } from '../morph/snapshot';
import type { FirstPage } from '../session';
import type { Config } from '../shared/config';
import type { Directives } from '../shared/directives';
import { navigationApi } from '../shared/navigation';
import { createPage, type Page } from '../shared/page';
import { usualFragments } from '../shared/selectors';
import { navigationTiming } from '../shared/timing';

/** What only the boot can still find out about the page that the browser loaded. */
export class LoadedPage implements FirstPage {
  readonly page: Page = createPage(new URL(location.href), 'initial');
  readonly entryKey = navigationApi()?.currentEntry?.key;
  readonly isResumed: boolean;
  readonly isReturn: boolean;
  #snapshot: Snapshot | undefined;

  /** `hasRun` says whether a session has run in this document before. */
  constructor(hasRun: boolean) {
    const loadType = navigationTiming()?.type;
    this.isResumed = !hasRun && (loadType === 'reload' || loadType === 'back_forward');
    this.isReturn = hasRun || this.isResumed;
  }

  /** To be called once the DOM is ready, before anything of ours has touched it. */
  takeStock(config: Config, directives: Directives): void {
    const { page } = this;
    this.#snapshot = snapshotPage();
    page.fragments = usualFragments(config, directives);
    page.title = document.title;
    page.status = navigationTiming()?.responseStatus || 200;
    page.visits = 1;
  }

  takeSnapshot(): Snapshot {
    const snapshot = this.#snapshot ?? snapshotPage();
    this.#snapshot = undefined;
    return snapshot;
  }
}
