import { scriptsIn } from '../../morph/scripts';
import { isLocal } from '../../shared/url';
import type { Tag } from '../boot/tag';
import { PageScripts } from './page-scripts';
import type { Realm } from './realm';

/** The scripts of the page that the browser has loaded. */
export class Loaded extends PageScripts {
  readonly #tag: Tag;
  readonly #addresses = new Set<string>();

  constructor(realm: Realm, tag: Tag) {
    super(realm);
    this.#tag = tag;
  }

  /** Looks for scripts that have come since it was last asked, and reads them. */
  override whenRead(): Promise<unknown> {
    const { first, callers } = this.realm.patches;
    for (const element of new Set([...first.scripts, ...document.scripts])) this.adoptElement(element);
    // An imported module has no tag, and may have made a global.
    for (const { name, initiatorType } of performance.getEntriesByType('resource') as PerformanceResourceTiming[]) {
      const isUnknown = !this.#addresses.has(name) && !callers.ownFiles.has(name) && name !== this.#tag.address;
      if (isUnknown && initiatorType === 'script' && isLocal(new URL(name))) void this.track(this.#readImport(name));
    }
    return super.whenRead();
  }

  adoptElement(element: HTMLScriptElement): void {
    const { catalog, patches } = this.realm;
    const isOwn = element === this.#tag.element || patches.callers.ownFiles.has(element.src);
    if (isOwn || !scriptsIn([element]).length) return;
    const script = catalog.describe(element, document.baseURI);
    if (script.address) this.#addresses.add(script.address);
    if (!patches.first.failed.has(script.key)) void this.adopt(script);
  }

  async #readImport(address: string): Promise<void> {
    this.#addresses.add(address);
    const asking = { address, integrity: '', crossOrigin: null, isModule: true };
    const file = await this.realm.catalog.sources.read(asking, 'force-cache');
    if (file) this.imported.add(file.source);
  }
}
