// The features that update the page in place, in one file with the engine that they share.
export { append } from './append';
export { controls } from './controls';
export { update } from './in-place';
export { patch } from './in-place/patch';
