import { createHash } from 'node:crypto';
import { test } from '../support/index.js';
import { testNotes } from './support/notes.js';
import { bundled, filesOf } from './support/recipe.js';

/** What Laravel Mix leaves in `public`: the assets, and a manifest with their versions. */
function mix(assets) {
  const versioned = ([path, code]) => [path, `${path}?id=${createHash('md5').update(code).digest('hex')}`];
  const manifest = Object.fromEntries(Object.entries(assets).map(versioned));
  const files = { ...assets, '/mix-manifest.json': JSON.stringify(manifest) };
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`public${path}`, content]));
}

async function setUp(app, stylesheet) {
  const script = await bundled(filesOf('laravel')['resources/js/app.js']);
  app.write(mix({ '/css/app.css': stylesheet, '/js/app.js': script }));
  await app.run('mkdir', '-p', 'bootstrap/cache', 'storage/sessions', 'storage/views');
  const printVersion = String.raw`require 'Illuminate/autoload.php'; echo Illuminate\Foundation\Application::VERSION;`;
  app.version = `Laravel ${await app.run('php', '-r', printVersion)}`;
  await app.serve((address) => ['php', '-S', address, '-t', 'public']);
}

// Laravel answers a form with errors by redirecting back to it.
test.describe('Laravel', () => testNotes('laravel', { setUp, invalid: 200, forged: 419, tokenField: '_token' }));
