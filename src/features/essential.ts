// The features of the lite build, which the main entry has too. One line each.
export { caching } from './caching';
export { components } from './components';
export { csp } from './csp';
export { deployment } from './deployment';
export { doubleClicks } from './double-clicks';
export { leftovers } from './leftovers';
export { prefetch } from './prefetch';
export { restore } from './restore';
