// An event stream of the test site, written by hand so that a test controls every byte.
import { expect } from '@playwright/test';

export const action = (name, target, content = '', tag = 'spx-stream') =>
  `<${tag} action="${name}" target="${target}"><template>${content}</template></${tag}>`;

export const event = (html, id) => `${id ? `id: ${id}\n` : ''}data: ${html.replaceAll('\n', '\ndata: ')}\n\n`;

export function eventStream(site) {
  const clients = new Set();
  const write = (text) => clients.forEach((client) => client.write(text));
  return {
    route(request, response) {
      site.open.delete(request);
      response.writeHead(200, { 'content-type': 'text/event-stream' });
      response.write('retry: 50\n\n');
      clients.add(response);
      response.on('close', () => clients.delete(response));
    },
    write,
    send: (...messages) => write(messages.map((html) => event(html)).join('')),
    drop() {
      for (const client of clients) client.destroy();
      clients.clear();
    },
    expectClients: (count) => expect.poll(() => clients.size).toBe(count),
  };
}
