// The manual, built as `npm start` builds it.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import AxeBuilder from '@axe-core/playwright';
import { buildManual } from '../../../docs/_theme/build.js';
import { KEYWORDS } from '../../../docs/_theme/keywords.js';
import { browserFiles, expect, gate, test } from '../../support/index.js';

let output;

test.describe.configure({ mode: 'default', timeout: 90_000 });
test.beforeAll(async () => {
  output = mkdtempSync(join(tmpdir(), 'spx-manual-'));
  await buildManual(output);
});
test.afterAll(() => rmSync(output, { recursive: true }));
test.beforeEach(async ({ site }) => {
  site
    .boot(false)
    .folder(output)
    .serve(await browserFiles('/dist/'));
});

const background = () => getComputedStyle(document.body).backgroundColor;

test('each link, anchor and resource of the manual is there @chromium', () => {
  const origin = 'http://manual';
  const fileOf = ({ pathname }) => join(output, pathname, pathname.endsWith('/') ? 'index.html' : '');
  const problemWith = (tag, url) => {
    if (url.origin !== origin) return tag !== 'a' && 'needs the network';
    if (url.pathname === '/shop/') return false;
    if (!existsSync(fileOf(url))) return 'is missing';
    const id = decodeURIComponent(url.hash.slice(1));
    return id && !readFileSync(fileOf(url), 'utf8').includes(` id="${id}"`) && 'has no such heading';
  };

  const pages = readdirSync(output, { recursive: true }).filter((name) => name.endsWith('.html'));
  const problems = pages.flatMap((name) => {
    const page = new URL(name.replaceAll(sep, '/'), origin);
    const links = readFileSync(fileOf(page), 'utf8').matchAll(/<(\w+) (?:[^>]* )?(?:href|src)="([^"]*)"/g);
    return [...links].flatMap(([, tag, address]) => {
      const problem = problemWith(tag, new URL(address, page));
      return problem ? `${name}: ${address} ${problem}` : [];
    });
  });
  expect(pages.length).toBeGreaterThan(30);
  expect(problems).toEqual([]);
});

test('serve.js prints its address, and serves the manual and the shop @chromium', async () => {
  const serve = (PORT) =>
    spawn(process.execPath, [join(import.meta.dirname, '../../../docs/serve.js')], { env: { ...process.env, PORT } });
  expect(await text(serve('eighty').stderr)).toContain('PORT must be a number');

  const server = serve('0');
  try {
    const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    expect(line ?? (await text(server.stderr))).toMatch(/^Manual: http:\/\/127\.0\.0\.1:\d+\/$/);
    const statusOf = async (path) => (await fetch(line.split(' ')[1] + path)).status;
    const paths = ['guide/start/', 'shop/', 'shop.png', 'missing'];
    expect(await Promise.all(paths.map(statusOf))).toEqual([200, 200, 200, 404]);
  } finally {
    server.kill();
  }
});

test('the manual navigates with no full load, and keeps its theme', async ({ tab }) => {
  await tab.open('/');
  const light = await tab.evaluate(background);
  await tab.click('#theme');
  const dark = await tab.evaluate(background);
  expect(dark).not.toBe(light);

  await tab.click('main a[href="/guide/start/"]');
  expect(await tab.view('h1')).toMatchObject({ url: '/guide/start/', title: 'Get started · spx-runtime' });
  expect(await tab.text('#menu [aria-current]')).toBe('Get started');
  expect(await tab.evaluate(background)).toBe(dark);
  expect(tab).toHaveStayed();

  await tab.reload();
  expect(await tab.evaluate(background)).toBe(dark);
  expect(await tab.attribute('#theme', 'aria-pressed')).toBe('true');
});

test('the search finds a section and goes there', async ({ tab }) => {
  await tab.open('/');
  await tab.click('#open-search');
  await tab.type('#search input', 'progress bar');
  await tab.until(() => document.querySelector('#search b')?.textContent === 'Progress bar');
  await tab.press('Enter');
  await tab.until(() => document.querySelector(':target')?.id === 'progress-bar');
  expect(await tab.text('h1')).toBe('Options');
  expect(await tab.attribute('#search', 'open')).toBeNull();
  expect(tab).toHaveStayed();
});

test.describe('the search', () => {
  const search = async (tab, query) => {
    await tab.click('#open-search');
    await tab.type('#search input', query);
  };

  test('puts first the row of each option, method, event and directive @chromium', async ({ tab, page }) => {
    await tab.open('/');
    await search(tab, 'cache');
    await tab.until(() => document.querySelector('#search li'));

    const misplaced = await page.evaluate(async () => {
      const { default: spx } = await import('spx-runtime');
      const field = document.querySelector('#search input');
      const firstOfName = new Map();
      const problems = [];
      for (const name of ['options', 'methods', 'events', 'directives']) {
        const manual = await spx.fetch(`/reference/${name}/`);
        for (const code of manual.querySelectorAll('td:first-child > code')) {
          const query = code.textContent.replace(/[(=].*/, '');
          const address = `/reference/${name}/#${code.closest('tr').id}`;
          const rows = [...(firstOfName.get(query) ?? []), address];
          firstOfName.set(query, rows);
          field.value = query;
          await spx.component('search').find();
          // Where rows share a name, as the option `cache` and the event do, they take the first places in order.
          const found = document.querySelectorAll('#search li a')[rows.length - 1]?.getAttribute('href');
          if (found !== address) problems.push(`${query}: ${found}, not ${address}`);
        }
      }
      return { problems, names: firstOfName.size };
    });
    expect(misplaced.problems).toEqual([]);
    expect(misplaced.names).toBeGreaterThan(150);
  });

  test('finds what people type @chromium', async ({ tab, page }) => {
    await tab.open('/');
    await tab.click('#open-search');
    for (const [query, address] of Object.entries({
      installation: '/guide/start/',
      'How do I install it': '/guide/start/',
      'live search': '/guide/parts/#a-live-search',
      'search box': '/guide/parts/#a-live-search',
      popup: '/reference/frames/#modals',
      'pop-ups': '/reference/frames/#modals',
      realtime: '/reference/streams/',
      'real time': '/reference/streams/',
      sse: '/reference/streams/',
      'log level': '/reference/options/#row-loglevel',
      'Max Age': '/reference/options/#row-maxage',
      logout: '/recipes/forms/#sign-out',
      pagination: '/recipes/infinite-scroll/',
      fragmnets: '/reference/options/#row-fragments',
      prefecth: '/reference/options/#row-prefetch',
      Trasnitions: '/reference/transitions/',
    })) {
      await page.fill('#search input', query);
      await expect.soft(page.locator('#search li a').first(), query).toHaveAttribute('href', address);
    }
    await page.fill('#search input', 'qqqzzz');
    await expect(page.locator('#search [role=status]')).toHaveText('No results');
  });

  test('has keywords only for sections that exist @chromium', () => {
    const ids = JSON.parse(readFileSync(join(output, 'search.json'))).map(({ id }) => id);
    expect(Object.keys(KEYWORDS).filter((id) => !ids.includes(id))).toEqual([]);
  });

  test('says that it is loading, and starts each list at its top @chromium', async ({ site, tab, page }) => {
    const hold = gate();
    site.serve({ '/search.json': { gate: hold, body: readFileSync(join(output, 'search.json')) } });
    const [status, list] = [page.locator('#search [role=status]'), page.locator('#search ul')];
    await tab.open('/');
    await search(tab, 'cache');
    await expect(status).toHaveText('Loading the search…');
    hold.open();
    await expect(status).toHaveText('12 results');

    await list.locator('a').last().scrollIntoViewIfNeeded();
    await expect(list).not.toHaveJSProperty('scrollTop', 0);
    await page.fill('#search input', 'form');
    await expect(list.locator('a').first()).toContainText(/form/i);
    await expect(list).toHaveJSProperty('scrollTop', 0);
  });

  for (const width of [390, 1280]) {
    test(`scrolls to the row and focuses it, at ${width} pixels @chromium`, async ({ tab, page }) => {
      await page.setViewportSize({ width, height: 700 });
      await tab.open('/');
      for (const [query, name] of [
        ['proximity.distance', 'proximity.distance'],
        ['Components', 'components'],
        ['fragments', 'fragments'],
        ['spx:page-load', 'page-load'],
        ['spx.uuid()', 'spx.uuid(size?)'],
        ['trickleSpeed', 'progress.trickleSpeed'],
      ]) {
        await tab.click('#open-search');
        await page.fill('#search input', query);
        await tab.press('Enter');
        await expect(page.locator('tr:target > td:first-child')).toHaveText(name);
        await expect(page.locator('tr:target')).toBeInViewport({ ratio: 0.99 });
        const header = await page.locator('header').boundingBox();
        expect((await page.locator('tr:target').boundingBox()).y).toBeGreaterThanOrEqual(header.height);
        if (query === 'proximity.distance') await expect(page.locator('tr:target')).toBeFocused();
      }
    });
  }

  for (const [change, steps] of Object.entries({
    closed: (tab) => tab.click('#search button'),
    'closed and opened again': (tab) => tab.click('#search button').then(() => tab.click('#open-search')),
    edited: (tab) => tab.type('#search input', 's'),
  })) {
    test(`does not navigate if it was ${change} while its index loaded`, async ({ site, tab }) => {
      const hold = gate();
      site.serve({ '/search.json': { gate: hold, body: readFileSync(join(output, 'search.json')) } });
      await tab.open('/');
      await search(tab, 'fragment');
      await tab.press('Enter');
      await steps(tab);
      hold.open();
      await tab.until(() => document.querySelector('#search li'));
      await tab.settle();
      expect((await tab.view()).url).toBe('/');
    });
  }

  test('closes on Back, to another page or within one', async ({ tab }) => {
    await tab.open('/');
    await tab.click('main a[href="/guide/start/"]');
    await tab.click('h2 .header-anchor');
    for (const url of ['/guide/start/', '/']) {
      await tab.click('#open-search');
      await tab.back();
      expect((await tab.view()).url).toBe(url);
      expect(await tab.attribute('#search', 'open')).toBeNull();
    }
  });
});

for (const width of [390, 1280]) {
  test.describe(`the menu, ${width} pixels wide`, () => {
    test.use({ contextOptions: { hasTouch: true, viewport: { width, height: 600 } } });
    const openMenu = (tab) => width === 390 && tab.click('#open-menu');

    test('shows the current page @chromium', async ({ tab, page }) => {
      await tab.open('/limits/');
      await openMenu(tab);
      await expect(page.locator('#menu .current')).toBeInViewport({ ratio: 0.99 });

      await tab.run(() => void window.spx.visit('/guide/start/'));
      await expect(page.locator('#menu .current')).toHaveText('Get started');
      await openMenu(tab);
      await expect(page.locator('#menu .current')).toBeInViewport({ ratio: 0.99 });
    });

    test('leaves the article one key away after a choice by keyboard @chromium', async ({ tab, page }) => {
      await tab.open('/');
      await openMenu(tab);
      await tab.focus('#menu a[href="/guide/navigation/"]');
      await tab.press('Enter');
      await expect(page.locator('h1')).toHaveText('Navigation');
      await tab.press('Tab');
      await expect(page.locator('article a').first()).toBeFocused();
    });

    if (width !== 390) return;
    test('closes on a tap beside it, which follows no link @chromium', async ({ tab, page }) => {
      await tab.open('/guide/start/');
      const link = page.locator('a[rel=next]');
      await link.scrollIntoViewIfNeeded();
      const box = await link.boundingBox();
      const tapLink = () => page.touchscreen.tap(box.x + box.width - 10, box.y + box.height / 2);

      await openMenu(tab);
      await tapLink();
      await expect(page.locator('#menu')).toBeHidden();
      await tab.settle();
      expect((await tab.view()).url).toBe('/guide/start/');

      await tapLink();
      await expect(page).not.toHaveURL(/start/);
    });
  });
}

test('each folder has a page that lists its pages', async ({ tab }) => {
  await tab.open('/');
  for (const folder of ['guide', 'reference', 'recipes', 'moving']) {
    await tab.click(`#menu h2 a[href="/${folder}/"]`);
    const listed = await tab.evaluate(() => [...document.querySelectorAll('dt a')].map((link) => link.pathname));
    const files = readdirSync(join(import.meta.dirname, '../../../docs', folder));
    expect(listed.sort()).toEqual(files.map((name) => `/${folder}/${name.replace('.md', '/')}`).sort());
  }
  expect((await tab.view()).title).toBe('Moving over · spx-runtime');
  expect(tab).toHaveStayed();
});

test('Back to a heading gives the focus to the link that the keyboard followed', async ({ tab }) => {
  const link = 'article a[href="/guide/troubleshooting/"]';
  await tab.open('/guide/start/#4-check-it');
  await tab.press('Tab');
  await tab.focus(link);
  await tab.press('Enter');
  await tab.back();
  expect(await tab.evaluate((selector) => document.activeElement.matches(selector), link)).toBe(true);
});

/** Runs in the page: what sticks out of the screen, and the words of tables that are split between two lines. */
function misfits() {
  const { clientWidth, scrollWidth } = document.documentElement;
  const problems = scrollWidth > clientWidth ? [`the page is ${scrollWidth} wide`] : [];
  for (const element of document.querySelectorAll('header *, article *:not(pre *, table *)')) {
    if (element.getBoundingClientRect().right > clientWidth) problems.push(element.outerHTML.slice(0, 80));
  }
  for (const cell of document.querySelectorAll('th, td')) {
    const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      for (const { 0: word, index } of texts.currentNode.data.matchAll(/\w+/g)) {
        const range = new Range();
        range.setStart(texts.currentNode, index);
        range.setEnd(texts.currentNode, index + word.length);
        if (range.getClientRects().length > 1) problems.push(`"${word}" is split`);
      }
    }
  }
  return problems;
}

for (const width of [320, 860]) {
  test(`every page fits ${width} pixels, with its tables in whole words @chromium`, async ({ tab, page }) => {
    await page.setViewportSize({ width, height: 640 });
    await tab.open('/');
    const paths = await tab.evaluate(() => [...document.querySelectorAll('#menu a')].map((link) => link.pathname));
    const problems = [];
    for (const path of [...paths, '/']) {
      await page.evaluate((to) => window.spx.visit(to).then(() => {}), path);
      problems.push(...(await page.evaluate(misfits)).map((problem) => `${path}: ${problem}`));
    }
    expect(paths.length).toBeGreaterThan(50);
    expect(problems).toEqual([]);
  });
}

test.describe('on a phone that is 320 pixels wide', () => {
  test.use({ contextOptions: { hasTouch: true, viewport: { width: 320, height: 568 } } });

  test('the open menu holds the focus, and gives it back @chromium', async ({ tab, page }) => {
    await tab.open('/guide/forms/');
    await tab.focus('#open-menu');
    await tab.press('Enter');
    await expect(page.locator('#menu .current')).toBeFocused();
    await expect(page.locator('main')).toHaveJSProperty('inert', true);
    await tab.focus('#close-menu');
    await tab.press('Tab');
    await expect(page.locator('#menu a').first()).toBeFocused();
    await page.keyboard.press('Shift+Tab');
    await expect(page.locator('#close-menu')).toBeFocused();
    await tab.press('Escape');
    await expect(page.locator('#open-menu')).toBeFocused();
    await expect(page.locator('main')).toHaveJSProperty('inert', false);

    await tab.press('Enter');
    await page.setViewportSize({ width: 1000, height: 568 });
    await expect(page.locator('main')).toHaveJSProperty('inert', false);
  });

  test('the chart keeps the size of its text, and cuts none off @chromium', async ({ site, tab, page }) => {
    await tab.open('/benchmarks/');
    const shown = await page.locator('article img').boundingBox();
    await page.setViewportSize({ width: Math.floor(shown.width), height: 800 });
    await page.goto(site.url('/benchmarks.svg'));
    const { height, texts } = await page.evaluate(() => ({
      height: document.documentElement.height.baseVal.value,
      texts: [...document.querySelectorAll('text')].map((text) => text.getBoundingClientRect().toJSON()),
    }));
    expect(shown.height).toBe(height);
    expect(texts.length).toBeGreaterThan(20);
    expect(texts.filter((box) => box.left < 0 || box.right > shown.width || box.height < 12)).toEqual([]);
  });

  test('"Watch a prefetch" works by touch @chromium', async ({ site, tab, page }) => {
    await tab.open('/guide/examples/');
    for (const message of ['Prefetched /guide/glossary/', 'Already cached: /guide/glossary/']) {
      await page.tap('[spx-component=watcher] button');
      await expect(page.locator('[spx-component=watcher] p')).toHaveText(message);
      await tab.settle();
    }
    expect(site.hits('GET /guide/glossary/')).toHaveLength(1);
  });
});

test('"Watch a prefetch" answers for a cached link, and for the current page', async ({ tab }) => {
  const message = () => tab.text('[spx-component=watcher] p');
  await tab.open('/guide/examples/');
  await tab.evaluate(() => window.spx.prefetch('/guide/forms/').then(() => window.spx.prefetch('/guide/start/')));
  expect(await message()).toBe('Prefetched /guide/start/');

  await tab.hover('#menu a[href="/guide/forms/"]');
  await expect.poll(message).toBe('Already cached: /guide/forms/');
  await tab.focus('#menu .current');
  await expect.poll(message).toBe('You are on /guide/examples/');
});

test('the live examples run', async ({ tab }) => {
  await tab.open('/');
  await tab.click('#clicks');
  await tab.click('main a[href="/guide/examples/"]');

  await tab.type('[spx-component=filter] input', 'sen');
  expect(await tab.text('[spx-component=filter] [role=status]')).toBe('1 shown');

  await tab.hover('a[rel=next]');
  await expect
    .poll(() => tab.text('[spx-component=watcher] p'))
    .toBe(`Prefetched ${await tab.attribute('a[rel=next]', 'href')}`);

  await tab.type('[spx-component=refresher] input', 'kept');
  await tab.click('[spx-component=refresher] button');
  expect(await tab.text('[spx-component=refresher] span')).toBe('1');
  expect(await tab.evaluate(() => document.querySelector('[spx-component=refresher] input').value)).toBe('kept');

  await tab.back();
  await tab.click('#clicks');
  expect(await tab.text('#clicks span')).toBe('2');
  expect(tab.warnings).toEqual([]);
  expect(tab).toHaveStayed();
});

for (const [colorScheme, width] of [
  ['light', 1360],
  ['dark', 375],
]) {
  test.describe(`${colorScheme}, ${width} pixels wide`, () => {
    test.use({ contextOptions: { colorScheme, viewport: { width, height: 800 } } });

    test('the manual fits, and axe finds nothing @chromium', async ({ tab, page }) => {
      const check = async () => {
        const { violations } = await new AxeBuilder({ page }).analyze();
        expect(violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))).toEqual([]);
        expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      };
      await tab.open('/guide/examples/');
      await check();

      if (await page.isVisible('#open-menu')) await tab.click('#open-menu');
      await tab.click('#menu a[href="/reference/events/"]');
      expect(await page.locator(':popover-open').count()).toBe(0);
      await check();

      await tab.press('/');
      await tab.type('#search input', 'cache');
      await tab.until(() => document.querySelector('#search li'));
      await check();
    });
  });
}
