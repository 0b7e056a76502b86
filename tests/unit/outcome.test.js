import { expect, test } from 'vitest';
import { decide } from '../../src/session/steps/outcome';

const navigation = { inPlace: false, onFailure: 'hand-over' };
const hydration = { inPlace: true, onFailure: 'stay' };
const visits = {
  link: { isUnsafe: false, kind: navigation },
  reload: { isUnsafe: false, kind: { inPlace: true, onFailure: 'hand-over' } },
  hydrate: { isUnsafe: false, kind: hydration },
  post: { isUnsafe: true, kind: navigation },
  'post in place': { isUnsafe: true, kind: hydration },
};
const reply = ({ headers, ...rest }) => ({
  url: new URL('http://localhost/'),
  status: 200,
  headers: new Headers(headers),
  ...rest,
});
const page = { html: '<p>é', encoding: 'utf-8' };
const actions = (given) => Object.values(visits).map((visit) => decide(visit, reply(given)).action);

test.each([200, 404, 422, 500])('HTML with status %i is rendered', (status) => {
  expect(new Set(actions({ ...page, status }))).toEqual(new Set(['render']));
});

test.each([204, 205])('status %i stays', (status) => {
  expect(new Set(actions({ status }))).toEqual(new Set(['stay']));
});

test('X-SPX-Location outranks all else', () => {
  for (const visit of Object.values(visits)) {
    const decision = decide(visit, reply({ status: 204, headers: { 'x-spx-location': '/pay' } }));
    expect(decision).toMatchObject({ action: 'hand-over', location: { pathname: '/pay' } });
  }
});

test('what is not a page is handed over, unless that would lose input or repeat a POST', () => {
  expect(actions({ file: new Blob(['a,b']) })).toEqual(['hand-over', 'hand-over', 'fail', 'download', 'download']);
  expect(decide(visits.hydrate, reply({ status: 502 })).reason).toContain('502');
});

test('an empty reply to a POST in place stays, unless it is an error', () => {
  expect(decide(visits['post in place'], reply({ html: '' })).action).toBe('stay');
  expect(decide(visits['post in place'], reply({ html: '', status: 500 })).action).not.toBe('stay');
});

test('only the browser can guess an encoding, and plain ASCII needs no guess', () => {
  expect(actions({ html: '<p>é' })).toEqual(['hand-over', 'render', 'render', 'render', 'render']);
  expect(actions({ html: '<p>\ufffd' })).toEqual(['hand-over', 'hand-over', 'fail', 'render', 'render']);
  expect(decide(visits.link, reply({ html: '<p>e' })).action).toBe('render');
});
