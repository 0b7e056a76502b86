// Two server processes behind nginx, whose Nchan module is the broker between them.
import { cp, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findNchan } from '../../../../scripts/programs.js';
import { start } from '../../../support/engines/process.js';
import { builtFolder, bundle, expect, gate, test } from '../../../support/index.js';
import { NGINX_BASICS, runNginx } from '../../../support/nginx.js';
import { freePort } from '../../../support/port.js';

const siteBlock = ({ front, back }) => `
  server {
    listen 127.0.0.1:${front};
    location / { proxy_pass http://127.0.0.1:${back}; }
    location = /events {
      nchan_subscriber eventsource;
      nchan_channel_id notes;
      nchan_subscriber_first_message newest;
      nchan_eventsource_ping_interval 15;
    }
  }`;

const configuration = (sites, publisher) => `
load_module ${findNchan()};
events {}
http {
  ${NGINX_BASICS}
  ${sites.map(siteBlock).join('')}
  server {
    listen 127.0.0.1:${publisher};
    location / {
      nchan_publisher;
      nchan_channel_id notes;
      nchan_message_buffer_length 1000;
    }
  }
}`;

async function createFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'spx-broker-'));
  await writeFile(join(folder, 'notes.txt'), '');
  await writeFile(join(folder, 'server.mjs'), await bundle('server'));
  await cp(join(await builtFolder(), 'browser'), folder, { recursive: true });
  return folder;
}

/** Each site is a port of nginx that leads to one process, so that the test knows which one a browser talks to. */
async function createCluster() {
  const [folder, publisher] = [await createFolder(), await freePort()];
  const sites = [];
  while (sites.length < 2) sites.push({ front: await freePort(), back: await freePort() });
  const publishUrl = `http://127.0.0.1:${publisher}/`;
  const stops = [];
  const startApp = ({ back }) => {
    const env = { FOLDER: folder, PORT: back, PUBLISH_URL: publishUrl };
    const app = start(process.execPath, [join(import.meta.dirname, 'broker-site/app.js')], env);
    stops.push(app.stop);
    return app.printed(/(Listening)/);
  };
  const stop = () => Promise.all(stops.splice(0).map((each) => each()));
  return {
    origins: sites.map(({ front }) => `http://127.0.0.1:${front}`),
    stop,
    async start() {
      await Promise.all(sites.map(startApp));
      stops.push((await runNginx(configuration(sites, publisher))).close);
    },
    async subscribers() {
      const response = await fetch(publishUrl, { headers: { accept: 'application/json' } });
      return response.ok ? (await response.json()).subscribers : 0;
    },
    remove: () => stop().then(() => rm(folder, { recursive: true })),
  };
}

test('a write through one process reaches a browser on the other, also across a restart @chromium', async ({
  context,
}) => {
  test.slow();
  expect(findNchan(), 'the module of libnginx-mod-nchan').toBeDefined();
  const cluster = await createCluster();
  const [writer, reader] = [await context.newPage(), await context.newPage()];
  const patience = { timeout: 40_000 };
  const expectNotes = (page, notes) => expect(page.locator('li')).toHaveText(notes, patience);
  const write = async (text) => {
    await writer.fill('input', text);
    await writer.press('input', 'Enter');
    await expect(writer.locator('input')).toHaveValue('', patience);
  };
  /** Restarts everything, and writes while the reader is still away. */
  const writeAcrossRestart = async (text) => {
    const hold = gate();
    await reader.route('**/events', (route) => hold.opened.then(() => route.continue()));
    await cluster.stop();
    // Nchan's ids count within a second, so it would repeat the last one if it came back in that same second.
    await sleep(1000);
    await cluster.start();
    await write(text);
    hold.open();
  };
  const pageRequests = [];
  reader.on('request', (request) => request.url().endsWith('/') && pageRequests.push(request.resourceType()));

  try {
    await cluster.start();
    await writer.goto(cluster.origins[0]);
    await reader.goto(cluster.origins[1]);
    await expect.poll(cluster.subscribers, patience).toBe(2);
    await reader.fill('input', 'Half a thought');

    // The reader has had no message yet, so it has no id to resume from, and refreshes.
    await writeAcrossRestart('One');
    await expectNotes(reader, ['One']);
    await expect.poll(cluster.subscribers, patience).toBe(2);
    await write('<Two>');
    await expectNotes(reader, ['One', '<Two>']);

    pageRequests.length = 0;
    await writeAcrossRestart('Three');
    for (const page of [reader, writer]) await expectNotes(page, ['One', '<Two>', 'Three']);
    expect(pageRequests, 'a replay needs no page').toEqual([]);
    await expect(reader.locator('input')).toHaveValue('Half a thought');
  } finally {
    await cluster.remove();
  }
});
