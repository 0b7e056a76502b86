import { optionError } from '../../shared/options';
import type { Action } from './types';

export function checkActions(list: Action[]): void {
  const isValid = Array.isArray(list) && list.every((action) => action?.on && action.map);
  if (!isValid) throw optionError('actions', 'an array of { on, map }');
}
