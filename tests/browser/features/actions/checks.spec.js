// What comes before a request: the visitor's confirmation, and the server's check of a field. No plugin is named.
import { expect, layout, test } from '../../../support/index.js';

const page = (main) => layout({ main });

test("spx-confirm takes the site's own async dialog, and asks once", async ({ site, tab }) => {
  site.boot((spx) => {
    window.asked = [];
    const confirm = (question, { id }) =>
      new Promise((resolve, reject) => window.asked.push({ text: `${question} ${id}`, resolve, reject }));
    spx({ fragments: ['main'], confirm });
  });
  site.serve({
    '/a': page(`<a id="link" href="/do" spx-method="post" spx-confirm="Link?">Go</a>
      <form id="form" method="post" action="/do" spx-form spx-confirm="Form?"><button name="x" value="1">Go</button></form>`),
    '/do': { status: 204 },
  });
  const answer = (how, value) => tab.run((method, result) => window.asked.at(-1)[method](result), how, value);
  await tab.open('/a');
  for (const control of ['#link', 'button']) {
    for (const [how, value] of [
      ['resolve', false],
      ['reject', 'broken'],
      ['resolve', true],
    ]) {
      await tab.click(control);
      await tab.click(control);
      await answer(how, value);
    }
  }
  await expect.poll(() => site.hits('/do').map(({ body }) => body)).toEqual(['', 'x=1']);
  const asked = await tab.evaluate(() => window.asked.map(({ text }) => text));
  expect([asked, tab.dialogs]).toEqual([[...Array(3).fill('Link? link'), ...Array(3).fill('Form? form')], []]);
});

for (const [what, control] of Object.entries({
  link: (id) => `<a id="go" href="/notes/${id}" spx-method="delete" spx-confirm>Delete</a>`,
  button: (id) => `<form method="post" spx-confirm><button id="go" formaction="/notes/${id}">Delete</button></form>`,
  'button that is gone': (id) =>
    `<form method="post" spx-confirm>${id === 1 ? '<button id="go" formaction="/notes/1">Delete</button>' : ''}</form>`,
})) {
  test(`a yes does not count for another record that has come meanwhile: ${what}`, async ({ site, tab }) => {
    site.boot((spx) =>
      spx({ fragments: ['main'], confirm: () => new Promise((resolve) => (window.answer = resolve)) }),
    );
    const note = (id) => page(`<div id="note" spx-frame>${control(id)}</div>`);
    site.serve({ '/': note(1), '/next': note(2), '*': { status: 204 } });
    await tab.open('/');
    await tab.click('#go');
    await tab.run(
      (options) => window.spx.visit('/next', options),
      what === 'link' ? { target: '#note' } : { hydrate: '#note' },
    );
    await tab.run(async () => {
      window.answer(true);
      for (let i = 0; i < 2; i++) await new Promise((resolve) => setTimeout(resolve));
    });
    expect(site.log.filter((line) => line.startsWith('POST'))).toEqual([]);
  });
}

test.describe('spx-validate', () => {
  const field = (name, error) => `<p id="${name}-box"><input id="${name}" name="${name}"><b>${error}</b></p>`;
  const form = (error = '') =>
    page(`<form method="post" action="/join" enctype="multipart/form-data" spx-validate>
      ${field('user', error)}${field('mail', error)}<input type="file" name="photo"></form>`);
  const errors = (tab) => tab.evaluate(() => [...document.querySelectorAll('b')].map((each) => each.textContent));

  test('has the server check the field that was left, and changes only what is around it', async ({ site, tab }) => {
    site.serve({ '/a': form(), 'POST /join': { status: 422, body: form('Taken') } });
    await tab.open('/a');
    await tab.type('#user', 'ada');
    await tab.type('#mail', 'a@');
    await expect.poll(() => errors(tab)).toEqual(['Taken', '']);
    expect([await tab.fields(), await tab.focused()]).toMatchObject([{ user: 'ada', mail: 'a@' }, 'mail']);
    expect(site.hits('/join')).toMatchObject([{ headers: { 'x-spx-validate': 'user' } }]);
    expect(site.hits('/join')[0].body).not.toContain('photo');
  });

  test('that fails leaves the form alone, and says nothing', async ({ site, tab }) => {
    site.serve({ '/a': form(), 'POST /join': [{ status: 500, body: page('Broken') }, { drop: true }] });
    await tab.open('/a');
    for (const name of ['#user', '#mail', '#user']) await tab.type(name, 'x');
    await expect.poll(() => site.hits('/join')).toHaveLength(2);
    await tab.settle();
    expect([(await tab.view()).url, await errors(tab), tab.dialogs]).toEqual(['/a', ['', ''], []]);
  });
});

test("Turbo's attributes get a warning that names their replacement", async ({ site, tab }) => {
  site.serve({ '/a': page('<a href="/b" data-turbo-method="delete" data-turbo-confirm="Sure?">Delete</a>') });
  await tab.open('/a');
  await expect.poll(() => tab.warnings).toEqual([/spx-confirm/, /spx-method/].map(expect.stringMatching));
});
