import { createHash } from 'node:crypto';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../scripts/programs.js';
import { expect, test } from '../support/index.js';
import { App } from './support/app.js';
import { builtAt } from './support/recipe.js';

let app;

async function setUp(app) {
  app.write(builtAt('wp-content/mu-plugins/spx'));
  await app.run('mkdir', 'database');
  const path = join(app.folder, 'db.sock');
  await app.launch(
    { path },
    findProgram('mariadbd'),
    '--no-defaults',
    `--datadir=${join(app.folder, 'database')}`,
    `--socket=${path}`,
    `--user=${userInfo().username}`,
    '--skip-networking',
    '--skip-grant-tables',
    '--innodb-log-file-size=4M',
  );
  console.log(`Running on ${await app.run('php', 'install.php')}`);
  await app.serve((address) => ['php', '-S', address]);
}

test.beforeAll(async () => {
  app = await App.start('wordpress', setUp, '/usr/share/wordpress');
});
test.afterAll(() => app?.close());
test.beforeEach(({ site }) => site.boot(false).serve({ '*': app.route }));

const writesTo = (site) => site.log.filter((line) => !line.startsWith('GET '));
const postLink = (id) => `.entry-title a[href$="?p=${id}"]`;

async function signIn(site, tab) {
  await tab.open('/wp-login.php?redirect_to=/');
  // The page moves the focus by itself, a moment after it has loaded.
  await tab.until(() => document.activeElement.id === 'user_login');
  await tab.type('#user_login', 'ada');
  await tab.type('#user_pass', 'teapot');
  await tab.click('#wp-submit');
  await tab.until(() => document.querySelector('#wpadminbar'));
  await tab.settle();
  site.requests.length = 0;
  tab.fullLoads = 0;
}

async function comment(tab, text, email) {
  await tab.open('/');
  await tab.click(postLink(1));
  await tab.type('#comment', text);
  await tab.type('#author', 'Grace');
  await tab.type('#email', email);
  await tab.click('#submit');
}

test("links and the search stay in the document, and the theme's scripts work on each page", async ({ site, tab }) => {
  await tab.open('/?s=nothing');
  await tab.evaluate(() => document.querySelector('[name=s]').select());
  await tab.press('Backspace');
  await tab.type('[name=s]', 'Hello');
  await tab.press('Enter');
  expect(await tab.view('.entry-title')).toMatchObject({ url: '/?s=Hello', text: 'Hello world!' });
  for (const arrive of [() => tab.click(postLink(1)), () => tab.back().then(() => tab.forward())]) {
    await arrive();
    await tab.click('.comment-reply-link');
    expect(await tab.text('.comment-list #respond')).toContain('Reply to');
  }
  expect(site.hits('/?p=1')).toHaveLength(1);
  expect(tab).toHaveStayed();
});

test('a comment is sent once, and the redirect shows that it awaits moderation', async ({ site, tab }) => {
  await comment(tab, 'Thé vert', 'grace@example.test');
  expect(await tab.text('.comment-body:has(.comment-awaiting-moderation)')).toContain('Thé vert');
  expect(writesTo(site)).toEqual(['POST /wp-comments-post.php']);
  expect(tab).toHaveStayed();
});

test('a refused comment shows its error, and Back brings the text back', async ({ site, tab }) => {
  await comment(tab, 'Sencha', 'grace@x');
  expect(await tab.text('.wp-die-message')).toContain('valid email address');
  expect(tab).toHaveStayed();
  await tab.back();
  expect(await tab.fields()).toMatchObject({ comment: 'Sencha' });
  expect(writesTo(site)).toEqual(['POST /wp-comments-post.php']);
});

test.describe('signed in', () => {
  const buffer = Buffer.from('Green tea\n'.repeat(10_000));

  test.beforeEach(({ site, tab }) => signIn(site, tab));

  async function chooseFile(tab) {
    await tab.click(postLink(50));
    await tab.page.setInputFiles('[name=file]', { name: 'tea.txt', mimeType: 'text/plain', buffer });
  }

  test('an upload with a nonce arrives whole', async ({ site, tab }) => {
    await chooseFile(tab);
    await tab.click('#save');
    expect(await tab.text('.flash')).toBe(createHash('sha1').update(buffer).digest('hex'));
    expect(writesTo(site)).toEqual(['POST /?p=50']);
    expect(tab).toHaveStayed();
  });

  test('a wrong nonce shows the refusal', async ({ site, tab }) => {
    await chooseFile(tab);
    await tab.evaluate(() => (document.querySelector('#_wpnonce').value = 'forged'));
    await tab.click('#save');
    expect(await tab.text('.wp-die-message')).toContain('has expired');
    expect(writesTo(site)).toEqual(['POST /?p=50']);
    expect(tab).toHaveStayed();
  });

  test('a delete link is requested once, by the browser', async ({ site, tab }) => {
    await tab.click(postLink(51));
    expect(tab).toHaveStayed();
    await tab.click('#trash');
    expect(site.hits('/wp-admin/post.php').map(({ headers }) => headers['sec-fetch-mode'])).toEqual(['navigate']);
    await tab.open('/');
    expect(await tab.text(postLink(50))).toBe('Upload');
    expect(await tab.text(postLink(51))).toBeNull();
  });

  test('the dashboard is requested once, and runs without the library', async ({ site, tab }) => {
    await tab.click('#wp-admin-bar-site-name > a');
    expect(await tab.text('.wrap h1')).toBe('Dashboard');
    expect(await tab.evaluate(() => 'spx' in window)).toBe(false);
    expect(site.hits('/wp-admin/')).toHaveLength(1);
  });

  test('signing out is requested once, and Back then shows the public page', async ({ site, tab }) => {
    await tab.click(postLink(1));
    await tab.click('.logged-in-as a[href*="action=logout"]');
    expect(site.hits('/wp-login.php').map(({ headers }) => headers['sec-fetch-mode'])).toEqual(['navigate']);
    expect(await tab.text('#wpadminbar')).toBeNull();
    await tab.back();
    expect(await tab.text('h1.entry-title')).toBe('Hello world!');
    expect(await tab.text('#wpadminbar')).toBeNull();
  });
});
