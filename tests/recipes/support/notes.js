// The tests that Rails, Django and Laravel share. Each has the same small application, a list of notes.
import { createHash } from 'node:crypto';
import { expect, test } from '../../support/index.js';
import { App } from './app.js';

const writesTo = (site) => site.log.filter((line) => !line.startsWith('GET '));

async function signIn(tab) {
  await tab.click('#sign-in');
  await tab.type('[name=username]', 'ada');
  await tab.type('[name=password]', 'teapot');
  await tab.click('#enter');
  expect(await tab.text('#user')).toBe('ada');
}

async function addNote(tab, title) {
  await tab.click('#new');
  await tab.type('[name=title]', title);
  await tab.click('#save');
}

/**
 * `setUp(app, stylesheet)` starts the application. `invalid` is the status of a form with errors, and `forged` that of a
 * wrong CSRF token. `tokenField` is the name of the token's field. `adminTitle` is given where there is an admin area.
 */
export function testNotes(name, { setUp, invalid, forged, tokenField, adminTitle }) {
  let app;

  test.beforeAll(async () => {
    app = await App.start(name, (app) => setUp(app, 'h1 { color: rgb(0, 0, 1) }'));
    console.log(`Running on ${app.version}`);
  });
  test.afterAll(() => app?.close());

  test.beforeEach(async ({ site, tab }) => {
    site.boot(false).serve({ '*': app.route });
    await tab.open('/');
    await tab.run(() => document.addEventListener('spx:end', ({ detail }) => (window.lastStatus = detail.page.status)));
    await signIn(tab);
    expect(writesTo(site)).toEqual(['POST /login']);
    site.requests.length = 0;
  });

  test('a form is accepted with the token from after signing in, and its flash shows once', async ({ site, tab }) => {
    await addNote(tab, 'Thé vert');
    expect(await tab.view('#notes .title')).toMatchObject({ url: '/notes', text: 'Thé vert' });
    expect(await tab.text('.flash')).toBe('Saved.');
    await tab.click('#home');
    await tab.back();
    expect(await tab.text('#notes .title')).toBe('Thé vert');
    expect(await tab.text('.flash')).toBeNull();
    expect(writesTo(site)).toEqual(['POST /notes']);
    expect(tab).toHaveStayed();
    expect(tab.warnings).toEqual([]);
  });

  test('a form with a wrong CSRF token shows the refusal', async ({ site, tab }) => {
    await tab.click('#new');
    const forge = (field) => {
      for (const input of document.getElementsByName(field)) input.value = 'forged';
      document.querySelector('meta[name=csrf-token]').content = 'forged';
    };
    await tab.run(forge, tokenField);
    await tab.type('[name=title]', 'Sencha');
    await tab.click('#save');
    expect(await tab.evaluate(() => window.lastStatus)).toBe(forged);
    expect(await tab.text('#save')).toBeNull();
    expect(writesTo(site)).toEqual(['POST /notes']);
    expect(tab).toHaveStayed();
  });

  test('spx.http sends the current CSRF token, which a plain fetch lacks', async ({ site, tab }) => {
    expect(await tab.run(() => window.spx.http('/ping', { method: 'POST' }))).toEqual({ user: 'ada' });
    expect(await tab.run(async () => (await fetch('/ping', { method: 'POST' })).status)).toBe(forged);
    expect(writesTo(site)).toEqual(['POST /ping', 'POST /ping']);
    expect(tab).toHaveStayed();
  });

  test('a validation error keeps the input, and the corrected form is accepted', async ({ site, tab }) => {
    await addNote(tab, 'Pu');
    expect(await tab.text('.error')).toMatch(/3 characters/);
    await expect(tab.page.locator('[name=title]')).toHaveValue('Pu');
    expect(await tab.evaluate(() => window.lastStatus)).toBe(invalid);
    expect(writesTo(site)).toEqual(['POST /notes']);
    await tab.type('[name=title]', '-erh');
    await tab.click('#save');
    expect(await tab.text('#notes .title')).toBe('Pu-erh');
    expect(writesTo(site)).toEqual(['POST /notes', 'POST /notes']);
    expect(tab).toHaveStayed();
  });

  test('an upload arrives whole, and once in spite of a double click', async ({ site, tab, page }) => {
    const buffer = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 256));
    await tab.click('#new');
    await tab.type('[name=title]', 'Scan');
    await page.setInputFiles('[name=file]', { name: 'scan.bin', mimeType: 'application/octet-stream', buffer });
    await tab.click('#save', { count: 2 });
    expect(await tab.text('#notes .file')).toBe(`scan.bin ${createHash('sha1').update(buffer).digest('hex')}`);
    expect(writesTo(site)).toEqual(['POST /notes']);
    expect(tab).toHaveStayed();
  });

  test('a delete link asks, and deletes its own note', async ({ site, tab }) => {
    await addNote(tab, 'Assam');
    await addNote(tab, 'Bancha');
    site.requests.length = 0;
    await tab.click('#notes li:first-child a');
    expect(tab.dialogs).toEqual(['Delete this note?']);
    expect(await tab.view('#notes')).toMatchObject({ url: '/notes', text: 'Bancha Delete' });
    expect(await tab.text('.flash')).toBe('Deleted.');
    expect(site.log).toEqual([expect.stringMatching(/^POST \/notes\/1\b/), 'GET /notes']);
    expect(tab).toHaveStayed();
  });

  test('after signing out, Back shows neither a private page nor what was typed', async ({ site, tab }) => {
    await tab.click('#home');
    await tab.type('[name=draft]', 'Private');
    await tab.click('#list');
    await tab.click('#sign-out');
    expect(await tab.view('h1')).toMatchObject({ url: '/goodbye', text: 'Goodbye' });
    expect(await tab.text('#user')).toBeNull();
    await tab.back();
    expect(await tab.text('h1')).toBe('Sign in');
    await tab.back();
    expect(await tab.fields()).toMatchObject({ draft: '' });
    await signIn(tab);
    expect(writesTo(site)).toEqual(['POST /logout', 'POST /login']);
    expect(tab).toHaveStayed();
  });

  if (adminTitle) {
    test('a link into the admin is requested once, by the browser', async ({ site, tab }) => {
      await tab.click('#admin');
      expect(await tab.view()).toMatchObject({ title: adminTitle });
      expect(site.hits('/admin/').map(({ headers }) => headers['sec-fetch-mode'])).toEqual(['navigate']);
    });
  }

  test('the first visit after a deployment is a full page load', async ({ site, tab }) => {
    const next = await App.start(name, (app) => setUp(app, 'h1 { color: rgb(0, 0, 2) }'));
    try {
      site.serve({ '*': next.route });
      await tab.click('#home');
      expect(await tab.evaluate(() => getComputedStyle(document.querySelector('h1')).color)).toBe('rgb(0, 0, 2)');
      expect(tab.fullLoads).toBe(1);
    } finally {
      await next.close();
    }
  });
}
