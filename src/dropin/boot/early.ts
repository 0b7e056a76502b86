import type { Patches } from './patches';
import type { Tag } from './tag';

/** For each thing that a site may say about a script, a selector of the scripts that it is for. */
export type OverrideConfig = Record<'reloadScripts' | 'rerunScripts' | 'keepScripts', string>;

/** What the boot hands to the later code. */
export interface Early {
  tag: Tag;
  patches: Patches;
}
