// One of several processes of a site. They share only a file of notes, and the broker.
import express from 'express5';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const { FOLDER, PORT, PUBLISH_URL } = process.env;
const { html, message, sendMessage } = await import(pathToFileURL(join(FOLDER, 'server.mjs')));
const file = join(FOLDER, 'notes.txt');

const notes = () => readFileSync(file, 'utf8').split('\n').slice(0, -1);
const item = (text, i) => html`<li id="note-${i}">${text}</li>`;
const form = html`<form id="form" method="post" action="/notes"><input name="text" /></form>`;
const page = () =>
  html`<!doctype html>
    <title>Notes</title>
    <script type="module">
      import spx from '/spx.min.js';
      import streams from '/streams.min.js';
      spx({ forms: 'all', plugins: [streams()] });
    </script>
    <ul id="notes" spx-stream="/events">
      ${notes().map(item)}
    </ul>
    ${form}`;

express()
  .get('/', (request, response) => response.send(`${page()}`))
  .post('/notes', express.urlencoded(), async ({ body: { text } }, response) => {
    appendFileSync(file, `${text}\n`);
    const added = message.append('notes', item(text, notes().length - 1));
    await fetch(PUBLISH_URL, { method: 'POST', body: `${added}` });
    sendMessage(response, [added, message.replace('form', form)]);
  })
  .use(express.static(FOLDER))
  .listen(PORT, '127.0.0.1', () => console.log('Listening'));
