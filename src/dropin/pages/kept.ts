import type { Activity } from '../boot/activity';
import type { Owner } from '../boot/callers';
import type { Script } from './catalog';
import type { Source } from './code/source';
import type { Change, Globals } from './globals';

interface KeptScript {
  script: Script;
  /** The modules that it imports, by address. */
  imports: Map<string, Source | undefined>;
  /** The globals that it made. They are known once its first page has ended. */
  made?: Change[];
}

/** The scripts that the site wants kept. They run once, and what they start outlives the page. */
export class Kept {
  readonly #activity: Activity;
  readonly #globals: Globals;
  readonly #scripts = new Map<string, KeptScript>();

  constructor(activity: Activity, globals: Globals) {
    this.#activity = activity;
    this.#globals = globals;
  }

  has(key: string): boolean {
    return this.#scripts.has(key);
  }

  /** Returns the map in which to note what it imports. */
  add(script: Script): KeptScript['imports'] {
    const kept = this.#scripts.get(script.key) ?? { script, imports: new Map() };
    this.#scripts.set(script.key, kept);
    return kept.imports;
  }

  /** The owners that stand for these scripts, or for all. */
  owners(keys: Iterable<string> = this.#scripts.keys()): Set<Owner> {
    return new Set([...keys].flatMap((key) => [key, ...(this.#scripts.get(key)?.imports.keys() ?? [])]));
  }

  /** Ends all that the page started. What kept scripts started stays, and sleeps unless the next page has them. */
  endActivity(staying: Set<string>): void {
    const { asleep, effects } = this.#activity;
    const [lasting, awake] = [this.owners(), this.owners(staying)];
    asleep.clear();
    for (const owner of lasting) if (!awake.has(owner)) asleep.add(owner);
    for (const effect of [...effects]) {
      if (lasting.has(effect.owner) && !(effect.isRestless && asleep.has(effect.owner))) continue;
      effects.delete(effect);
      effect.end();
    }
  }

  /** Picks, from the globals of the page that has ended, those of each script that ran on it. */
  noteGlobals(undone: Change[]): void {
    for (const kept of this.#scripts.values()) {
      const sources = [kept.script.source, ...kept.imports.values()];
      const isOwn = ({ holder, key }: Change): boolean =>
        sources.some((source) => (source && typeof key === 'string' ? source.defines(key) : holder === window));
      kept.made ??= undone.filter(isOwn);
    }
  }

  /** Puts back what the script had registered. */
  renew(key: string): void {
    const owners = this.owners([key]);
    for (const change of this.#scripts.get(key)?.made ?? []) this.#globals.redo(change);
    for (const effect of [...this.#activity.effects]) if (owners.has(effect.owner)) effect.renew?.();
  }
}
