import { test } from '../support/index.js';
import { testNotes } from './support/notes.js';
import { builtAt } from './support/recipe.js';

const manage = ['/usr/bin/python3', 'manage.py'];

async function setUp(app, stylesheet) {
  app.write({
    'static/site.css': stylesheet,
    ...builtAt('static/spx'),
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
