import { test } from '../support/index.js';
import { testNotes } from './support/notes.js';
import { built } from './support/recipe.js';

const manage = ['/usr/bin/python3', 'manage.py'];

async function setUp(app, stylesheet) {
  app.write({
    'static/site.css': stylesheet,
    'static/spx.min.js': built('spx.min.js'),
    'static/actions.min.js': built('actions.min.js'),
    // From version 4, collectstatic follows a script's link to its source map.
    'static/spx.min.js.map': built('spx.min.js.map'),
    'static/actions.min.js.map': built('actions.min.js.map'),
  });
  app.version = `Django ${await app.run(...manage, 'version')}`;
  await app.run(...manage, 'shell', '--command', 'import seed');
  await app.serve((address) => [...manage, 'runserver', '--noreload', '--nostatic', address]);
}

test.describe('Django', () =>
  testNotes('django', {
    setUp,
    invalid: 200,
    forged: 403,
    tokenField: 'csrfmiddlewaretoken',
    adminTitle: 'Site administration | Django site admin',
  }));
