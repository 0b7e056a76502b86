import { missingFragment } from '../morph/fragments';
import type { Kernel } from './kernel';
import { enterPage } from './steps/enter';
import type { Kind } from './types';

/** Defines the kinds of visit that lead to another page. Features add those that stay on it. */
export function defineNavigations(kernel: Kernel): void {
  const visit: Kind = {
    name: 'visit',
    inPlace: false,
    givesWayTo: 'navigation',
    reads: 'fresh',
    cachesReply: true,
    addsEntry: true,
    followsHead: true,
    onFailure: 'hand-over',
    findMissing: missingFragment,
    commit: (current, plan) => enterPage(kernel, current, plan),
  };
  kernel.define(visit);
  kernel.define({ ...visit, name: 'submit' });
  kernel.define({ ...visit, name: 'popstate', reads: 'any', addsEntry: false });
}
