/* global morphs */
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, layout, test } from '../../support/index.js';

const IDIOMORPH = readFileSync(new URL(import.meta.resolve('idiomorph')), 'utf8');
const CASES = 1200;
const seed = Number(process.env.SEED ?? 1);

const pick = fc.constantFrom;
const attribute = (name, ...values) => pick('', ...values.map((value) => ` ${name}="${value}"`));
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const some = (part, maxLength = 4) => fc.array(part, { maxLength }).map((texts) => texts.join(''));
const element = (tags, attributes, content) =>
  fc.tuple(pick(...tags), attributes, content).map(([tag, given, inside]) => `<${tag}${given}>${inside}</${tag}>`);

// There are few ids, so that they repeat and turn up under other parents.
const common = joined(attribute('id', 'a', 'b', 'c', 'd'), attribute('class', 'x', 'y', 'x y'));
const text = pick('one', 'two', ' ', '\n  ', '&lt;b&gt;', '<!--note-->');
const named = joined(common, attribute('name', 'p', 'q'));
const field = fc.oneof(
  joined(
    pick('<input'),
    named,
    attribute('value', '1', '2'),
    pick('>', '>', ' type="checkbox">', ' type="checkbox" checked>', ' type="hidden">'),
  ),
  element(['textarea'], named, pick('', 'one', 'two')),
  element(
    ['select'],
    joined(named, pick('', ' multiple')),
    some(element(['option'], pick('', '', ' selected'), pick('1', '2', '3'))),
  ),
);
const shape = element(['circle', 'use', 'a'], joined(common, attribute('xlink:href', '#a', '#b')), pick('', 'one'));
const svg = element(
  ['svg'],
  joined(common, attribute('viewBox', '0 0 1 1')),
  some(fc.oneof(shape, element(['g'], common, some(shape)))),
);

function markup(tags, leaf, depth = 3) {
  return some(depth ? fc.oneof(leaf, element(tags, common, markup(tags, leaf, depth - 1))) : leaf, 3);
}

const KINDS = {
  'text and ids': markup(['div', 'div', 'span'], text),
  forms: markup(['div', 'form', 'label'], fc.oneof(text, field), 2),
  'SVG, templates and custom elements': markup(['div', 'a', 'template', 'x-box', 'details'], fc.oneof(text, svg), 2),
};

/** No entry exports the morphs themselves. */
const MORPH = buildSync({
  stdin: {
    contents: ['swap', 'parse', 'update/server-copy', 'update/updater']
      .map((name) => `export * from './${name}';`)
      .join(''),
    resolveDir: `${import.meta.dirname}/../../../src/morph`,
  },
  bundle: true,
  format: 'esm',
  write: false,
}).outputFiles[0].text;

/** Runs in the page: both policies, over roots that are built from HTML. */
async function defineMorphs(spx) {
  const { swap, ServerCopy, Updater, Parser } = await import('/morph.js');
  const { Idiomorph } = await import('/idiomorph.js');
  const parser = new Parser();
  spx({ fragments: ['main'] });
  const { directives } = spx.session();
  const parse = (html) => new DOMParser().parseFromString(`<main>${html}</main>`, 'text/html').querySelector('main');
  const attributesOf = (node) =>
    [...node.attributes]
      .map((each) => ` ${each.name}="${each.value}"`)
      .sort()
      .join('');
  const stateOf = (node) => {
    if (node.localName === 'select') return `[${[...node.selectedOptions].map((option) => option.value)}]`;
    return /input|textarea/.test(node.localName) ? `[${node.type === 'checkbox' ? node.checked : node.value}]` : '';
  };
  /** The HTML with attributes sorted, and with what fields hold. */
  const print = (node) => {
    if (node.nodeType !== Node.ELEMENT_NODE)
      return node.nodeType === Node.TEXT_NODE ? node.data : `<!--${node.data}-->`;
    const inside = [...(node.content ?? node).childNodes].map(print).join('');
    return `<${node.nodeName}${attributesOf(node)}>${stateOf(node)}${inside}</>`;
  };
  window.morphs = {
    parse,
    print,
    markup: (node) => print(node).replace(/\[.*?]/g, ''),
    show: (html) => (document.body.replaceChildren(parse(html)), document.body.firstChild),
    swap: (live, next) =>
      swap([[live, next]], { directives, parser, startsAfresh: () => false, isForeign: () => false }),
    idiomorph: (live, next) => Idiomorph.morph(live, next),
    /** The `base` is left as the server's copy. */
    refresh(live, next, base) {
      const serverCopy = new ServerCopy(base.ownerDocument);
      serverCopy.guess(live, base);
      new Updater([[live, next]], serverCopy, { directives, parser }).run();
    },
  };
}

/** Runs `property` in the page on each sample. It returns what was found and what was wanted. */
async function check(tab, arbitrary, property) {
  const samples = fc.sample(arbitrary, { seed, numRuns: CASES });
  const run = `(samples) => samples.flatMap((sample) => {
    try {
      const [found, wanted] = (${property})(...sample);
      return found === wanted ? [] : { sample, found, wanted };
    } catch (error) {
      return { sample, error: error.stack };
    }
  })`;
  const failures = await tab.evaluate(run, samples);
  const size = ({ sample }) => JSON.stringify(sample).length;
  const smallest = failures.sort((a, b) => size(a) - size(b)).slice(0, 3);
  expect(smallest, `the smallest of ${failures.length} failures with SEED=${seed}`).toEqual([]);
}

// A busy machine needs longer for this many cases.
test.slow();

test.beforeEach(async ({ site, tab }) => {
  site.serve({ '/': layout(), '/idiomorph.js': IDIOMORPH, '/morph.js': MORPH }).boot(defineMorphs);
  await tab.open('/');
});

for (const [kind, tree] of Object.entries(KINDS)) {
  test(`a swap of any tree gives the target, whatever was typed: ${kind}`, ({ tab }) =>
    check(tab, fc.tuple(tree, tree), (from, to) => {
      const live = morphs.show(from);
      for (const each of live.querySelectorAll('input, textarea')) {
        if (each.type === 'checkbox') each.checked = !each.checked;
        else each.value = 'typed';
      }
      for (const each of live.querySelectorAll('select')) each.selectedIndex = each.length - 1;
      morphs.swap(live, morphs.parse(to));
      return [morphs.print(live), morphs.print(morphs.parse(to))];
    }));

  test(`two refreshes of any tree give each target, and keep the server's copy in step: ${kind}`, ({ tab }) =>
    check(tab, fc.tuple(tree, tree, fc.option(tree, { freq: 2 })), (from, ...targets) => {
      const live = morphs.show(from);
      const base = morphs.parse(from);
      const [found, wanted] = [[], []];
      for (const to of targets.filter((target) => target !== null)) {
        const next = morphs.parse(to);
        wanted.push(morphs.print(next), morphs.markup(next));
        morphs.refresh(live, next, base);
        found.push(morphs.print(live), morphs.markup(base));
      }
      return [found.join(' | '), wanted.join(' | ')];
    }));
}

/** For each element, a number that chooses its parent among those before it. */
const placements = fc
  .shuffledSubarray([...'abcdefgh'], { minLength: 2 })
  .chain((ids) => fc.tuple(...ids.map((id, i) => fc.tuple(fc.constant(id), fc.nat(i), pick('one', 'two')))));
const nest = (items, parent = 0) =>
  items
    .map(([id, under, label], i) =>
      under === parent ? `<div id="${id}" title="${label}">${nest(items, i + 1)}</div>` : '',
    )
    .join('');
const uniqueIds = placements.map((items) => nest(items));

test('both policies keep the element of an id wherever it moves', ({ tab }) =>
  check(tab, fc.tuple(pick('swap', 'refresh'), uniqueIds, uniqueIds), (policy, from, to) => {
    const live = morphs.show(from);
    const wanted = morphs.parse(to);
    const shared = [...live.querySelectorAll('[id]')].filter(({ id }) => wanted.querySelector(`#${id}`));
    morphs[policy](live, morphs.parse(to), morphs.parse(from));
    const lost = shared.filter((each) => !live.contains(each)).map(({ id }) => id);
    return [`${morphs.print(live)} lost: ${lost}`, `${morphs.print(wanted)} lost: `];
  }));

/** Leaves each id to the first element that has it. Idiomorph keeps no element whose id is repeated. */
function withUniqueIds(html) {
  const seen = new Set();
  return html.replace(/ id="\w"/g, (id) => (seen.has(id) ? '' : seen.add(id) && id));
}

const ORACLE_KINDS = { ...KINDS, 'many ids': uniqueIds };

for (const [kind, tree] of Object.entries(ORACLE_KINDS)) {
  const page = tree.map(withUniqueIds);
  test(`on an untouched page, both policies end as idiomorph does, and keep what it keeps: ${kind}`, ({ tab }) =>
    check(tab, fc.tuple(pick('swap', 'refresh'), page, page), (policy, from, to) => {
      const run = (engine) => {
        const live = morphs.show(from);
        const before = [...live.querySelectorAll('[id]')];
        morphs[engine](live, morphs.parse(to), morphs.parse(from));
        return { markup: morphs.markup(live), kept: before.filter((each) => live.contains(each)).map(({ id }) => id) };
      };
      const [ours, theirs] = [run(policy), run('idiomorph')];
      // On purpose, an input of another type is new, and so on another page are templates and custom elements.
      const isRenewed = (id) => {
        const versions = [from, to].map((html) => morphs.parse(html).querySelector(`#${id}`));
        if (versions[0].getAttribute('type') !== versions[1].getAttribute('type')) return true;
        if (policy === 'swap') return versions.some((each) => each.closest('template, x-box'));
        // A field in the form of another record is another field.
        const [was, now] = versions.map((each) => each.form);
        return was && now && was.id !== now.id;
      };
      const lost = theirs.kept.filter((id) => !ours.kept.includes(id) && !isRenewed(id));
      return [`${ours.markup} lost: ${lost}`, `${theirs.markup} lost: `];
    }));
}

test('a refresh keeps the attributes and children that scripts gave to elements that stay', ({ tab }) =>
  check(tab, fc.tuple(uniqueIds, uniqueIds), (from, to) => {
    const live = morphs.show(from);
    const wanted = morphs.parse(to);
    const decorate = (each) => {
      each.classList.add('mine');
      each.append(Object.assign(document.createElement('i'), { textContent: each.id }));
    };
    for (const each of live.querySelectorAll('[id]')) {
      for (const version of [each, wanted.querySelector(`#${each.id}`)]) if (version) decorate(version);
    }
    morphs.refresh(live, morphs.parse(to), morphs.parse(from));
    // Where the server adds children, nothing says on which side of the script's they belong.
    for (const each of live.querySelectorAll('i')) each.parentNode.append(each);
    return [morphs.print(live), morphs.print(wanted)];
  }));

test('a refresh in which the server changed nothing leaves any page as it is', ({ tab }) =>
  check(tab, fc.tuple(fc.oneof(...Object.values(KINDS)), KINDS.forms), (served, shown) => {
    const live = morphs.show(shown);
    const before = morphs.print(live);
    morphs.refresh(live, morphs.parse(served), morphs.parse(served));
    return [morphs.print(live), before];
  }));

const edit = fc.tuple(pick('insert', 'remove', 'move', 'change'), fc.nat(7), fc.nat(7));
const rowEdits = fc.tuple(fc.integer({ min: 1, max: 7 }), fc.array(edit, { maxLength: 3 }), pick('', '\n'), fc.nat(7));

test('rows without ids keep their typed text and focus, unless the server changed them', ({ tab }) =>
  check(tab, rowEdits, (count, edits, space, focusAt) => {
    const before = Array.from({ length: count }, (_, i) => `row ${i}`);
    const after = [...before];
    edits.forEach(([kind, i, j], turn) => {
      if (kind === 'insert') after.splice(i, 0, `new ${turn}`);
      else if (kind === 'remove') after.splice(i, 1);
      else if (kind === 'move') after.splice(j, 0, ...after.splice(i, 1));
      else if (after[i]) after[i] += ' changed';
    });
    const list = (labels) => `<ul>${labels.map((label) => `${space}<li><b>${label}</b><input></li>`).join('')}</ul>`;
    const live = morphs.show(list(before));
    const inputs = [...live.querySelectorAll('input')];
    inputs.forEach((input, i) => (input.value = before[i]));
    const focused = inputs[focusAt % count];
    focused.focus();
    morphs.refresh(live, morphs.parse(list(after)), morphs.parse(list(before)));
    const rows = [...live.querySelectorAll('li')].map(({ textContent: label, lastChild: input }) =>
      before.includes(label) ? [label, input.value, input === document.activeElement] : label,
    );
    const wanted = after.map((label) =>
      before.includes(label) ? [label, label, label === before[focusAt % count]] : label,
    );
    return [JSON.stringify(rows), JSON.stringify(wanted)];
  }));
