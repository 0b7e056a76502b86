// For `import * as features`. A bundler turns that into an object which holds every feature. Made from the list
// itself, it would land in the chunk that `core` shares, and no feature could be left out.
export * from './index';
