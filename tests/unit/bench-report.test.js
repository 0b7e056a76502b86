import { expect, test } from 'vitest';
import { comparison } from '../../bench/report.js';

test('a ratio is taken within each round, so a slow round that hits all alike does not widen its spread', () => {
  const rows = { Visit: { ours: [10, 100, 12], peer: [20, 200, 20] } };
  expect(comparison('Work', rows).split('\n').at(-1)).toBe('| Visit | 12 | 20 (0.50, 0.50–0.60) |');
});
