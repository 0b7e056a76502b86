// @vitest-environment happy-dom
import { expect, test } from 'vitest';
import spx from '../../src/entries/index.ts';

/** Disconnects at once, as only a real browser can run the session. */
function configOf(options) {
  try {
    spx(options);
    return spx.session().config;
  } finally {
    spx.disconnect();
  }
}

test('the defaults are those of the manual', () => {
  expect(configOf({})).toMatchObject({
    forms: 'get',
    annotate: false,
    timeout: 30_000,
    logLevel: 1,
    schema: 'spx',
    manual: false,
    globalThis: true,
    cache: true,
    maxCache: 100,
    maxAge: 0,
    reverse: true,
    eval: { script: true, style: true, link: true, meta: true },
    head: true,
    hover: { trigger: 'href', threshold: 100, vouch: false },
    intersect: { rootMargin: '0px', threshold: 0 },
    proximity: { distance: 75, throttle: 250, threshold: 250 },
    progress: {
      bgColor: '#111',
      barHeight: '3px',
      minimum: 0.08,
      easing: 'linear',
      speed: 200,
      trickle: true,
      trickleSpeed: 200,
      threshold: 500,
    },
    scroll: 'top',
    smoothScroll: false,
    history: true,
  });
});

test.each([
  [{ fragments: ['menu', ' #main ', 'body'], targets: ['.a .b'] }, { fragments: ['#menu', '#main', 'body', '.a .b'] }],
  [{ fragments: 'menu, #main' }, { fragments: ['#menu', '#main'] }],
  [
    { observe: false, global: false },
    { manual: true, globalThis: false },
  ],
  [
    { hover: { threshold: 5 }, progress: false },
    { hover: { trigger: 'href', threshold: 5, vouch: true }, progress: false },
  ],
  [
    { proximity: true, timeout: undefined },
    { proximity: { distance: 75 }, timeout: 30_000 },
  ],
  [{ eval: false }, { eval: { script: false, style: false, link: false, meta: false } }],
  [{ eval: { script: ['!.ad'] } }, { eval: { script: ['!.ad'], style: true } }],
  [
    { schema: null, cache: 'stale', forms: false },
    { schema: null, cache: 'stale', forms: false },
  ],
])('%j is understood', (options, expected) => {
  expect(configOf(options)).toMatchObject(expected);
});

test.each([
  [{ fragment: ['main'] }, /"fragment".*"fragments"/],
  [{ MAXCACHE: 1 }, /"MAXCACHE".*"maxCache"/],
  [{ hover: { treshold: 1 } }, /"hover.treshold".*"hover.threshold"/],
  [{ eval: { scripts: false } }, /"eval.scripts".*"eval.script"/],
  [{ timeout: '30' }, /"timeout" must be number/],
  [{ timeout: -1 }, /"timeout"/],
  [{ maxAge: NaN }, /"maxAge"/],
  [{ forms: 'post' }, /"forms".*"get".*"all"/],
  [{ scroll: true }, /"scroll".*"preserve"/],
  [{ hover: null }, /"hover"/],
  [{ hover: { trigger: 'mouse' } }, /"hover.trigger".*"href"/],
  [{ fragments: ['main', 1] }, /"fragments\[1\]"/],
  [{ fragments: "['main'" }, /"fragments"/],
  [{ plugins: [{}] }, /"plugins\[0\]".*function/],
  [{ targets: ['a[href'] }, /"targets".*selector/],
  [{ preload: { '/': '/a' } }, /"preload/],
  [{ schema: 'my app' }, /"schema"/],
  [{ intersect: { rootMargin: 'wide' } }, /"intersect.rootMargin"/],
  ['main', /options/],
])('%j is refused by name', (options, message) => {
  expect(() => configOf(options)).toThrow(message);
});
