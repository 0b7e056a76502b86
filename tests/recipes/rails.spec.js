import { test } from '../support/index.js';
import { testNotes } from './support/notes.js';
import { built } from './support/recipe.js';

async function setUp(app, stylesheet) {
  app.write({
    'app/assets/stylesheets/application.css': stylesheet,
    'vendor/assets/javascripts/spx.min.js': built('spx.min.js'),
    'vendor/assets/javascripts/actions.min.js': built('actions.min.js'),
  });
  app.version = await app.run('/usr/bin/ruby', '-e', 'require "rails/version"; puts "Rails #{Rails::VERSION::STRING}"');
  await app.serve((address) => ['/usr/bin/puma', '--environment', 'production', '--bind', `tcp://${address}`]);
}

test.describe('Rails', () =>
  testNotes('rails', { setUp, invalid: 422, forged: 422, tokenField: 'authenticity_token' }));
