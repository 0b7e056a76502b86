import { expect, layout, redirect, test } from '../../../support/index.js';

const menu = '<a id="home" href="/a">Home</a> <a id="edit" href="/edit">Edit</a>';
const form = (value = '', more = 'spx-form') =>
  `<form method="post" action="/save" spx-unsaved="Sure?" ${more}><input id="v" name="v" value="${value}">
    <input id="free" name="free" spx-unsaved="false"><button>Save</button></form>`;
const page = (main) => layout({ menu, main });

async function openEditor(site, tab, routes) {
  site.serve({ '/a': page('Home'), '/edit': page(form()), ...routes });
  await tab.open('/a');
  await tab.evaluate(() => {
    window.asked = [];
    window.confirm = (question) => window.asked.push(question) && !!window.agrees;
  });
  await tab.click('#edit');
}

const asked = (tab) => tab.evaluate(() => window.asked);
const blocksClosing = (tab) => tab.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

test('links, Back and closing ask only while there are changes', async ({ site, tab }) => {
  await openEditor(site, tab);
  await tab.type('#free', 'x');
  expect(await blocksClosing(tab)).toBe(false);
  await tab.type('#v', 'x');
  expect(await blocksClosing(tab)).toBe(true);
  await tab.run(() => window.spx.reload().then(Boolean));
  await tab.click('#home');
  await tab.back();
  await expect.poll(async () => (await tab.view()).url).toBe('/edit');
  expect([await asked(tab), await tab.fields()]).toEqual([['Sure?', 'Sure?'], { v: 'x', free: 'x' }]);
  await tab.evaluate(() => (window.agrees = true));
  await tab.back();
  expect([(await tab.view()).text, await blocksClosing(tab)]).toEqual(['Home', false]);
  expect(tab).toHaveStayed();
});

const GUARDED = {
  'a field that has the directive itself': '<input id="v" spx-unsaved>',
  'a field that belongs to the form by an attribute': '<form id="f" spx-unsaved></form><input id="v" form="f">',
  'an editable element': '<div spx-unsaved><p id="v" contenteditable>Dear</p></div>',
};
for (const [what, markup] of Object.entries(GUARDED)) {
  test(`${what} is guarded`, async ({ site, tab }) => {
    await openEditor(site, tab, { '/edit': page(markup) });
    expect(await blocksClosing(tab)).toBe(false);
    await tab.type('#v', 'x');
    await tab.click('#home');
    expect([await blocksClosing(tab), (await asked(tab)).length, (await tab.view()).url]).toEqual([true, 1, '/edit']);
  });
}

test('an editable element is saved with its form', async ({ site, tab }) => {
  const editor = form().replace('<button>', '<p contenteditable>Dear</p><button>');
  await openEditor(site, tab, { '/edit': page(editor), '/save': { status: 204 } });
  await tab.type('[contenteditable]', 'x');
  await tab.click('button');
  expect([await asked(tab), await blocksClosing(tab)]).toEqual([[], false]);
});

test('a form is saved once the server has taken it, and not after a refusal', async ({ site, tab }) => {
  await openEditor(site, tab, {
    '/save': [{ status: 422, body: page(form('x')) }, { status: 204 }, redirect('/edit', 303)],
  });
  await tab.type('#v', 'x');
  const states = [];
  for (let i = 0; i < 3; i++) {
    await tab.click('button');
    states.push(await blocksClosing(tab));
  }
  await tab.click('#home');
  expect([states, await asked(tab), (await tab.view()).text]).toEqual([[true, false, false], [], 'Home']);
});

test('the browser asks once on a reload, and not for its own submit or an agreed hand-over @chromium', async ({
  site,
  tab,
}) => {
  site.serve({
    '/edit': page(form('', '')),
    '/save': redirect('/edit', 303),
    '/a': { type: 'text/plain', body: 'Text' },
  });
  await tab.open('/edit');
  await tab.type('#v', 'x');
  await tab.click('button');
  expect(tab.dialogs).toEqual([]);
  await tab.type('#v', 'x');
  await tab.reload();
  expect(tab.dialogs).toEqual(['']);
  await tab.type('#v', 'x');
  await tab.click('#home');
  expect([tab.dialogs, (await tab.view()).text]).toEqual([['', 'Sure?'], 'Text']);
});

test("a frame's link asks for the forms in it, and for the others where it leaves the page", async ({ site, tab }) => {
  site.boot(`import frames from '/_spx/frames.js'; spx({ fragments: ['main'], plugins: [frames()] });`);
  const links = '<a id="in" href="/b">In</a> <a id="out" href="/a">Out</a>';
  await openEditor(site, tab, {
    '/edit': page(
      `<div id="f" spx-frame>${form()}<a id="cancel" href="/b">Cancel</a></div><p id="g" spx-frame>${links}</p>`,
    ),
    '/b': `<p id="g">${links}</p>`,
  });
  await tab.type('#v', 'x');
  await tab.click('#in');
  expect(await asked(tab)).toEqual([]);
  await tab.click('#cancel');
  await tab.click('#out');
  expect([await asked(tab), (await tab.view()).url]).toEqual([['Sure?', 'Sure?'], '/edit']);
});

test("a frame's form asks before it is sent, and never after", async ({ site, tab }) => {
  site.boot(`import frames from '/_spx/frames.js'; spx({ fragments: ['main'], plugins: [frames()] });`);
  const framed =
    '<div id="f" spx-frame><form method="post" action="/like"><button id="like">Like</button></form></div>';
  await openEditor(site, tab, { '/edit': page(form() + framed), '/like': redirect('/a', 303) });
  await tab.type('#v', 'x');
  await tab.click('#like');
  expect([await asked(tab), site.hits('/like')]).toEqual([['Sure?'], []]);
  await tab.evaluate(() => (window.agrees = true));
  await tab.click('#like');
  expect([await asked(tab), (await tab.view()).text]).toEqual([['Sure?', 'Sure?'], 'Home']);
});

test("a frame's search asks where its reply swaps the frame", async ({ site, tab }) => {
  site.boot(`import frames from '/_spx/frames.js'; spx({ fragments: ['main'], plugins: [frames()] });`);
  const search = '<form action="/find"><button id="find">Find</button></form>';
  await openEditor(site, tab, {
    '/edit': page(`<div id="f" spx-frame>${form()}${search}</div>`),
    '/find': '<div id="f">Found<script>window.found = true</script></div>',
  });
  await tab.type('#v', 'x');
  await tab.click('#find');
  expect([await asked(tab), (await tab.fields()).v]).toEqual([['Sure?'], 'x']);
});

test.describe("the page's own beforeunload listener", () => {
  const guarded = page(
    `<input id="v"><script>onbeforeunload = () => ((window.calls = (window.calls ?? 0) + 1), true)</script>`,
  );

  test('is not called where nothing was edited', async ({ site, tab }) => {
    await openEditor(site, tab, { '/edit': guarded });
    await tab.click('#home');
    expect([await tab.evaluate(() => window.calls), (await tab.view()).text]).toEqual([undefined, 'Home']);
    expect(tab).toHaveStayed();
  });

  test('keeps edits from Back and from a link @chromium', async ({ site, tab }) => {
    await openEditor(site, tab, { '/edit': guarded });
    await tab.type('#v', 'x');
    await tab.back();
    await tab.until(() => location.pathname === '/edit');
    expect(await asked(tab)).toHaveLength(1);
    const dialogs = [];
    tab.page.removeAllListeners('dialog');
    tab.page.on('dialog', (dialog) => dialog.dismiss().then(() => dialogs.push(dialog.type())));
    await tab.click('#home', { wait: false });
    await expect.poll(() => dialogs).toEqual(['beforeunload']);
    expect([(await tab.view()).url, await tab.fields()]).toEqual(['/edit', { v: 'x' }]);
  });
});
