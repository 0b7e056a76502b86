import { expect, test } from '../support/index.js';
import { App } from './support/app.js';
import { testNotes } from './support/notes.js';
import { builtAt } from './support/recipe.js';

async function setUp(app, stylesheet) {
  app.write({
    'app/assets/stylesheets/application.css': stylesheet,
    ...builtAt('public/spx'),
  });
  app.version = await app.run('/usr/bin/ruby', '-e', 'require "rails/version"; puts "Rails #{Rails::VERSION::STRING}"');
  await app.serve((address) => {
    app.write({ address });
    return ['/usr/bin/puma', '--environment', 'production', '--bind', `tcp://${address}`];
  });
}

test.describe('Rails', () =>
  testNotes('rails', { setUp, invalid: 422, forged: 422, tokenField: 'authenticity_token' }));

test('Rails answers a form with a stream, and broadcasts it through Action Cable', async ({ site, tab }) => {
  const app = await App.start('rails', (started) => setUp(started, ''));
  try {
    site.boot(false).serve({ '*': app.route });
    await tab.open('/comments');
    const reader = await tab.openBeside('/comments');
    for (const each of [tab, reader]) await each.until(() => !!document.querySelector('#comments.connected'));
    await reader.type('[name=text]', 'Draft');
    // The token of the meta tag is enough.
    await tab.run(() => document.querySelector('[name=authenticity_token]').remove());
    await tab.type('[name=text]', 'Thé');
    await tab.press('Enter');
    await expect.poll(() => reader.text('#comments')).toBe('Thé');
    await expect.poll(() => tab.text('#status')).toBe('Posted.');
    expect([await tab.text('#comments'), (await reader.fields()).text]).toEqual(['Thé', 'Draft']);
    expect(site.log.filter((line) => line.endsWith(' /comments'))).toEqual([
      'GET /comments',
      'GET /comments',
      'POST /comments',
    ]);
    expect(tab.warnings).toEqual([]);
  } finally {
    await app.close();
  }
});
