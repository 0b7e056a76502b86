import { serviceOf } from '../../features/contract';
import type { Kernel } from '../../session';
import type { OverrideConfig } from '../boot/early';
import type { Patches } from '../boot/patches';
import { Catalog, type Script } from './catalog';
import { FUNCTION_PROTOTYPES } from './code/functions';
import { LINK, Names } from './code/names';
import type { Source } from './code/source';
import { Sources } from './code/sources';
import type { Elements } from './elements';
import { Failures } from './failures';
import { Globals } from './globals';
import { Kept } from './kept';
import { Lifecycle } from './lifecycle';
import type { Modules } from './modules';
import { overrideOf } from './overrides';

/** The latest session. A site may end it and start another. */
export interface Session {
  kernel: Kernel;
  config: OverrideConfig;
}

/** What the pages of one document share. */
export class Realm {
  readonly patches: Patches;
  readonly catalog: Catalog;
  readonly globals: Globals;
  readonly kept: Kept;
  readonly lifecycle: Lifecycle;
  readonly failures: Failures;
  readonly #session: Session;

  constructor(session: Session, patches: Patches) {
    const { baseline, activity, first } = patches;
    const names = new Names([...baseline.unread, ...(baseline.properties.get(window)?.keys() ?? [])]);
    const sources = new Sources((url, done) => serviceOf(session.kernel, 'prefetch')?.noteRead(url, done));
    baseline.unread.add(LINK);
    // We patch these for some pages.
    for (const prototype of [...FUNCTION_PROTOTYPES, Range.prototype]) {
      if (!baseline.properties.has(prototype)) baseline.note(prototype);
    }
    this.#session = session;
    this.patches = patches;
    this.catalog = new Catalog(names, sources, (script) =>
      overrideOf(script, session.config, session.kernel.directives),
    );
    this.globals = new Globals(baseline);
    this.kept = new Kept(activity, this.globals);
    this.lifecycle = new Lifecycle(activity);
    this.failures = new Failures(first.errors);
  }

  /** Undefined until its code has come, which only a site with modules asks for. */
  get modules(): Modules | undefined {
    return this.#session.kernel.features.get('freshModules') as Modules | undefined;
  }

  /** The same, for custom elements. */
  get elements(): Elements | undefined {
    return this.#session.kernel.features.get('freshElements') as Elements | undefined;
  }

  requireModules(): Promise<void> | undefined {
    return this.#session.kernel.features.ensure('freshModules');
  }

  requireElements(): Promise<void> | undefined {
    return this.patches.definitions.byName.size ? this.#session.kernel.features.ensure('freshElements') : undefined;
  }

  /** Notes a script that the browser runs as it is. `hasRun` says when its file is in the browser's cache. */
  async noteNative(script: Script, hasRun?: Promise<unknown>): Promise<void> {
    const imports = script.override === 'keep' ? this.kept.add(script) : undefined;
    if (!script.source) await hasRun;
    await this.catalog.noteNative(script);
    if (!imports || !(script.isModule || script.source?.hasImport)) return;
    await this.requireModules();
    const read = async (address: string): Promise<Source | undefined> => {
      const asking = { address, integrity: '', crossOrigin: null, isModule: true };
      return (await this.catalog.sources.read(asking, 'force-cache'))?.source;
    };
    await this.modules?.trace(script, read, imports);
  }
}
