import { expect, test } from 'vitest';
import { audienceOf } from '../../src/shared/audience';

const modified = { 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT' };

test.each([
  [modified, 'public'],
  [{ 'cache-control': 'Public, max-age=0' }, 'public'],
  [{ 'cache-control': 's-maxage=0' }, 'public'],
  [{ 'cache-control': 'no-cache,max-age="060"', vary: 'Accept-Encoding, X-Cookie-Consent' }, 'public'],
  [{ 'cache-control': 'max-age=60, private' }, 'private'],
  [{ 'cache-control': 'NO-STORE', ...modified }, 'private'],
  [{ 'cache-control': 'public', vary: 'Accept, Cookie' }, 'private'],
  [{ vary: '*', ...modified }, 'private'],
  [{}, 'unstated'],
  [{ 'cache-control': 'max-age=0, stale-while-revalidate=60', etag: '"1"' }, 'unstated'],
  [{ 'cache-control': 'no-cache, max-age=-1' }, 'unstated'],
])('%j is %s', (headers, audience) => {
  expect(audienceOf(new Headers(headers))).toBe(audience);
});
