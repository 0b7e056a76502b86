import type { Plugin } from '../boot/api';
import { manifest } from '../features/actions/manifest';
import { checkActions } from '../features/actions/options';
import type { Action } from '../features/actions/types';

export type { ChangeDetail } from '../features/actions/changes';
export type { Action, Mapping } from '../features/actions/types';

/** Actions work by their directives alone. This adds those that are given in code. */
export function actions(list: Action[] = []): Plugin {
  checkActions(list);
  // It brings its own code, which a build from `createSpx` may lack.
  const load = async (): Promise<object> => ({ actions: (await import('../features/actions')).actionsWith(list) });
  return Object.assign(() => {}, { feature: { ...manifest, load, isWanted: () => true } });
}

export default actions;
