import type { Plugin } from '../boot/api';
import { actionsWith } from '../features/actions';
import type { Action } from '../features/actions/types';

export type { ChangeDetail } from '../features/actions/changes';
export type { Action, Mapping } from '../features/actions/types';

/** Actions work by their directives alone. This adds those that are given in code. */
export function actions(list: Action[] = []): Plugin {
  return Object.assign(() => {}, { feature: { ...actionsWith(list), load: undefined } });
}

export default actions;
