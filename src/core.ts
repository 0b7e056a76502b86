export { createSpx } from './create';
export * from './features';
export type { Feature, Library } from './session/feature';
export type { Memory } from './session/history/memories';
export type { Kernel } from './session/kernel';
export type { KernelSteps, Moments } from './session/seams';
export type { Committed, Incoming, Kind, Plan } from './session/types';
export type * from './types';
