import { test } from '../support/index.js';
import { testNotes } from './support/notes.js';
import { builtAt } from './support/recipe.js';

async function setUp(app, stylesheet) {
  app.write({
    'app/assets/stylesheets/application.css': stylesheet,
    ...builtAt('public/spx'),
  });
  app.version = await app.run('/usr/bin/ruby', '-e', 'require "rails/version"; puts "Rails #{Rails::VERSION::STRING}"');
  await app.serve((address) => ['/usr/bin/puma', '--environment', 'production', '--bind', `tcp://${address}`]);
}

test.describe('Rails', () =>
  testNotes('rails', { setUp, invalid: 422, forged: 422, tokenField: 'authenticity_token' }));
