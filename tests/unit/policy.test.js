// @vitest-environment happy-dom
import { expect, test } from 'vitest';
import { Policy } from '../../src/morph/policy';

const policyOf = (text) => new Policy(new Headers({ 'content-security-policy': text }));
const own = new URL('/app.js', location.href).href;
const foreign = 'https://cdn.example/app.js';

// Undefined means that only the browser can tell.
test.each([
  ['', {}, undefined, true],
  ["img-src 'none'", {}, undefined, true],
  ["default-src 'none'", {}, own, false],
  ['script-src', {}, own, false],
  ["default-src 'self'", {}, own, true],
  ["default-src 'self'", {}, foreign, false],
  ["default-src 'self'", {}, undefined, false],
  ["default-src 'none'; SCRIPT-SRC\t'UNSAFE-INLINE'", {}, undefined, true],
  ["script-src 'unsafe-inline'; script-src-elem 'self'", {}, undefined, false],
  ["script-src-attr 'unsafe-inline'; script-src 'self'", {}, undefined, false],
  ["script-src 'none'; script-src 'unsafe-inline'", {}, undefined, false],
  ["script-src 'nonce-abc'", { nonce: 'abc' }, foreign, true],
  ["script-src 'NONCE-abc'", { nonce: 'abc' }, undefined, true],
  ["script-src 'nonce-abc'", { nonce: 'ABC' }, undefined, false],
  ["script-src 'nonce-abc'", { nonce: 'ab' }, undefined, false],
  ["script-src 'nonce-abc' 'unsafe-inline'", {}, undefined, false],
  ["script-src 'nonce-abc' 'strict-dynamic' 'self' https:", {}, own, false],
  ["script-src 'strict-dynamic' 'sha256-abc'", { integrity: 'sha256-abc' }, foreign, true],
  ["script-src 'nonce-abc' 'strict-dynamic'", { integrity: 'strict-dynamic' }, foreign, false],
  ["script-src 'sha256-abc' 'unsafe-inline'", {}, undefined, undefined],
  ['script-src cdn.example', {}, foreign, undefined],
  ["script-src 'nonce-abc', script-src 'self'", { nonce: 'abc' }, undefined, false],
  ["script-src 'nonce-abc', script-src 'self'", { nonce: 'abc' }, own, true],
])('under "%s", a script with %j from %s: %s', (text, script, address, verdict) => {
  expect(policyOf(text).allows(script, address)).toBe(verdict);
});

test('nonces come from the directive that governs their kind', () => {
  const policy = policyOf("default-src 'nonce-any'; script-src 'nonce-a+/=' 'nonce-b'");
  expect([policy.nonces('script'), policy.nonces('style')]).toEqual([['a+/=', 'b'], ['any']]);
});

test('policies have the same rules where only their nonces differ', () => {
  const { rules } = policyOf("script-src 'nonce-a'");
  expect(policyOf("script-src 'nonce-b'").rules).toBe(rules);
  expect(policyOf("script-src 'nonce-a' 'self'").rules).not.toBe(rules);
});

test.each([
  ["script-src 'sha256-abc'", true],
  ["script-src 'sha256-abc' 'STRICT-DYNAMIC'", undefined],
])('where the browser enforces "%s", an inline script may be inserted: %s', (text, verdict) => {
  const policy = policyOf(text);
  expect(policy.allows({}, undefined, policy.rules)).toBe(verdict);
});
