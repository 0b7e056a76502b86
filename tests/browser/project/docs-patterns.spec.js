// The live patterns of the manual, each worked by keyboard alone and checked with axe.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { buildManual } from '../../../docs/_theme/build.js';
import { browserFiles, expect, gate, test } from '../../support/index.js';

const PATH = '/guide/patterns/';
let output;

test.describe.configure({ mode: 'default', timeout: 90_000 });
test.beforeAll(async () => {
  output = mkdtempSync(join(tmpdir(), 'spx-patterns-'));
  await buildManual(output);
});
test.afterAll(() => rmSync(output, { recursive: true }));
test.beforeEach(async ({ site }) => {
  // The development build, which warns of a mistake in the markup.
  site
    .boot(false)
    .folder(output)
    .serve(await browserFiles('/dist/', 'development'));
});

const untilMounted = (tab) =>
  tab.until(() => window.spx?.live().filter(({ view }) => view.closest('.live')).length === 10);

async function violationsIn(page, selector) {
  const { violations } = await new AxeBuilder({ page }).include(selector).analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
}

/** A test that starts with Tab from the pattern's heading, and ends with axe. */
function pattern(heading, steps) {
  test(`${heading} @chromium`, async ({ site, tab, page }) => {
    await tab.open(PATH);
    await untilMounted(tab);
    const selector = `.live:nth-child(1 of #${heading} ~ .live)`;
    const box = page.locator(selector);
    const audit = async () => expect(await violationsIn(page, selector)).toEqual([]);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.focus(`#${heading} a`);
    await press('Tab');
    await expect(box.locator(':focus')).toHaveCount(1);
    await steps({ site, tab, page, box, press, audit });
    await audit();
    expect(tab.warnings).toEqual([]);
    expect(tab).toHaveStayed();
  });
}

pattern('drop-down', async ({ page, box, press, audit }) => {
  const [button, link] = [box.getByRole('button'), box.getByText('Tabs')];
  await press('Enter', 'Tab');
  await expect(link).toBeFocused();
  await expect(button).toHaveAttribute('aria-expanded', 'true');
  await audit();
  await press('Escape');
  await expect(link).toBeHidden();
  await expect(button).toBeFocused();
  for (const leave of [() => press('Tab', 'Tab', 'Tab'), () => page.click('h1')]) {
    await button.press('Space');
    await expect(link).toBeVisible();
    await leave();
    await expect(button).toHaveAttribute('aria-expanded', 'false');
  }
});

pattern('tabs', async ({ box, press }) => {
  for (const [key, name, text] of [
    ['ArrowRight', 'Store', 'In a tin.'],
    ['ArrowRight', 'Brew', 'Three minutes.'],
    ['ArrowLeft', 'Store', 'In a tin.'],
    ['ArrowLeft', 'Brew', 'Three minutes.'],
  ]) {
    await press(key);
    await expect(box.getByRole('tab', { name, selected: true })).toBeFocused();
    await expect(box.getByRole('tabpanel')).toHaveText([text]);
  }
  await press('Tab');
  await expect(box.getByRole('tabpanel')).toBeFocused();
});

pattern('disclosure', async ({ box, press, audit }) => {
  await press('Enter');
  await expect(box.getByRole('button', { expanded: true })).toBeFocused();
  await expect(box.getByText('rolled')).toBeVisible();
  await audit();
  await press('Space');
  await expect(box.getByText('rolled')).toBeHidden();
});

pattern('toast', async ({ page, box, press, audit }) => {
  const status = box.getByRole('status');
  await page.clock.install();
  await press('Enter');
  await page.clock.fastForward(4000);
  await press('Enter');
  await page.clock.fastForward(1500);
  await expect(status).toHaveText('Saved');
  await page.clock.fastForward(3500);
  expect(await status.textContent()).toBe('');
  await press('Enter');
  await audit();
  await press('Enter', 'Escape');
  expect(await status.textContent()).toBe('');
});

pattern('bulk-select', async ({ box, press, audit }) => {
  const [button, all] = [box.getByRole('button'), box.getByLabel('All')];
  await expect(button).toBeDisabled();
  await press('Space');
  await expect(box.locator(':checked')).toHaveCount(3);
  await expect(button).toHaveText('Archive 2');
  await press('Tab', 'Space');
  await expect(all).not.toBeChecked();
  await expect(button).toHaveText('Archive 1');
  await expect(button).toBeEnabled();
  await audit();
  await press('Space');
  await expect(all).toBeChecked();
  await press('Shift+Tab', 'Space');
  await expect(box.locator(':checked')).toHaveCount(0);
  await expect(button).toBeDisabled();
});

pattern('character-counter', async ({ page, box, press, audit }) => {
  await page.keyboard.type('x'.repeat(21));
  await expect(box.locator('.over')).toHaveText('-1 left');
  await expect(box.locator('input')).toHaveAttribute('aria-invalid', 'true');
  await audit();
  await press('Backspace');
  await expect(box.locator('#left:not(.over)')).toHaveText('0 left');
  await expect(box.locator('input')).toHaveAttribute('aria-invalid', 'false');
});

pattern('added-rows', async ({ page, box, press }) => {
  await press('Enter');
  await page.keyboard.type('A');
  await press('Tab', 'Tab', 'Enter');
  await page.keyboard.type('B');
  await expect(box.getByRole('status')).toHaveText('2 invited');
  await press('Shift+Tab', 'Enter');
  await expect(box.getByRole('status')).toHaveText('1 invited');
  await expect(box.getByRole('textbox')).toHaveValue('B');
  await expect(box.getByText('Add a guest')).toBeFocused();
});

pattern('optimistic-toggle', async ({ site, tab, box, press }) => {
  const button = box.getByRole('button');
  const slow = gate();
  site.serve({
    [`${PATH}?star=true`]: [{ gate: slow, body: 'Saved' }, { status: 500 }],
    [`${PATH}?star=false`]: 'Saved',
  });
  const sent = () => site.log.flatMap((line) => /star=(\w+)/.exec(line)?.[1] ?? []);
  await press('Space');
  await slow.reached;
  await expect(button).toHaveAttribute('aria-pressed', 'true');
  await press('Space', 'Space', 'Space');
  slow.open();
  await expect.poll(sent).toEqual(['true', 'false']);
  await tab.settle();
  await press('Space');
  await expect(box.getByRole('status')).toHaveText('Not saved');
  await expect(button).toHaveAttribute('aria-pressed', 'false');
});

pattern('command-palette', async ({ page, box, press, audit }) => {
  await press('Enter');
  await expect(box.getByRole('link')).toHaveCount(2);
  await page.keyboard.type('nothing');
  await press('Enter');
  await expect(box.getByRole('dialog')).toBeVisible();
  await press('Escape');
  await expect(box.getByRole('button')).toBeFocused();
  await press('ControlOrMeta+j');
  await page.keyboard.type('CHA');
  await expect(box.getByRole('link')).toHaveText(['Go to the chart']);
  await audit();
  await press('Enter');
  await expect(page).toHaveURL(/#chart$/);
  await expect(box.getByRole('dialog')).toBeHidden();
});

pattern('chart', async ({ tab, box, press }) => {
  const heightOfToday = () =>
    box.locator('canvas').evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(170, 0, 1, 80);
      return data.filter((alpha, i) => i % 4 === 3 && alpha).length;
    });
  expect(await heightOfToday()).toBe(40);
  await press('ArrowRight', 'ArrowRight');
  await expect(box.getByRole('img')).toHaveAccessibleName('Cups a day: 3, 5, 2, and 6 today');
  expect(await heightOfToday()).toBe(60);
  await tab.click('a[rel=next]');
  await tab.back();
  await expect.poll(heightOfToday).toBe(60);
  await expect(box.getByRole('slider')).toHaveValue('6');
});

test.describe('in the dark, 320 pixels wide', () => {
  test.use({ contextOptions: { colorScheme: 'dark', viewport: { width: 320, height: 800 } } });

  test('the patterns start on a visit, fit, and axe finds nothing @chromium', async ({ tab, page }) => {
    await tab.open('/guide/components/');
    await tab.run((path) => window.spx.visit(path), PATH);
    await untilMounted(tab);
    expect(await violationsIn(page, 'article')).toEqual([]);
    expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(320);
    expect(tab.warnings).toEqual([]);
    expect(tab).toHaveStayed();
  });
});
