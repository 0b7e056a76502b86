import { expect, test } from 'vitest';
import { terser } from '../../scripts/build/plugins.js';

// Libraries that we bundle still make their classes in this way.
test('a function that is used as a constructor is still one once it is minified', async () => {
  const source = 'globalThis.Bare = function () {}; globalThis.holder = { Bare: function () {} };';
  const { code } = await terser().renderChunk(source, {}, { format: 'iife' });
  const scope = {};
  new Function('globalThis', code)(scope);
  expect(new scope.Bare()).toBeInstanceOf(scope.Bare);
  expect(new scope.holder.Bare()).toBeInstanceOf(scope.holder.Bare);
});
