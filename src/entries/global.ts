import spx from './index';

// The classic script may be loaded again by a later page, which must find the copy that is running.
const scope = globalThis as { spx?: unknown };
if (typeof scope.spx !== 'function') scope.spx = spx;
