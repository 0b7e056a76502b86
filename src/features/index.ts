// The features of the main entry. One line each.
export * from './essential';
export { activeLinks } from './active-links';
export { append } from './append';
export { capture } from './capture';
export { controls } from './controls';
export { dom } from './dom';
export { fold } from './fold';
export { forms } from './forms';
export { http } from './http';
export { intersect } from './intersect';
export { patch } from './patch';
export { outdated } from './outdated';
export { persist } from './persist';
export { progress } from './progress';
export { proximity } from './proximity';
export { retry } from './retry';
export { update } from './update';
