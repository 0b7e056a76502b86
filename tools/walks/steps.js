// What the visitor of the random walk may do next. A step has a name, and takes itself on one stage.
import { gate } from '../../tests/support/replies.js';
import { hashLinks, otherLinks, pageLinks, postButtons } from './shop.js';

const ids = (links) => Object.keys(links).map((id) => `#${id}`);
const click = (target) => ({ name: `click ${target}`, navigates: true, take: ({ tab }) => tab.click(target) });
const go = (delta) => ({ name: `go ${delta}`, delta, take: ({ tab }) => tab.go(delta) });

/** Makes all the clicks before any reply comes, however busy the machine is. */
async function clickInHaste({ tab, held }, targets) {
  const points = [];
  for (const target of targets) points.push(await tab.locate(target));
  held.gate = gate();
  for (const point of points) await tab.click(point, { wait: false });
  held.gate.open();
  await tab.settle();
}

const inHaste = (...targets) => ({
  name: `click ${targets.join(' and at once ')}`,
  navigates: true,
  // WebKit's driver takes no input during a full load, so there the plain browser makes only the click that wins.
  take: (stage) =>
    stage.engineName === 'webkit' && !stage.library ? stage.tab.click(targets.at(-1)) : clickInHaste(stage, targets),
});

// Known difference: the library ignores a second submit, which the plain browser may send.
const submitTwice = {
  name: 'double click #save',
  navigates: true,
  take: (stage) => clickInHaste(stage, stage.library ? ['#save', '#save'] : ['#save']),
};

// Known difference: reloading the reply to a POST never posts again. Rewriting the entry makes the browser use GET.
const reload = {
  name: 'reload',
  async take({ tab, library }) {
    if (!library) await tab.evaluate(() => history.replaceState(history.state, '', location.href));
    await tab.reload();
  },
};

function doubleClick(random) {
  const link = random.pick(ids(pageLinks));
  return inHaste(link, link);
}

// Known difference: a search keeps the focus in its field, and a field that has the focus scrolls into view otherwise.
async function typeAnew(tab, field, text) {
  await tab.evaluate(() => document.activeElement.blur());
  await tab.type(field, text);
}

function type(random) {
  const [field, text] = [random.pick(['#words', '#note']), random.pick(['a', 'b c', '&', '7'])];
  return { name: `type "${text}" in ${field}`, take: ({ tab }) => typeAnew(tab, field, text) };
}

// Few words, so that some searches lead to the current address.
function search(random) {
  const words = String(random.below(3));
  const take = ({ tab }) => typeAnew(tab, '#words', `${words}\n`);
  return { name: `search for ${words}`, navigates: true, take };
}

function scroll(random) {
  const top = random.below(2000);
  return { name: `scroll to ${top}`, take: ({ tab }) => tab.scroll(top) };
}

/** `behind` and `ahead` count the history entries known to lie on each side. */
export function chooseStep(random, { behind, ahead, isInShop }) {
  const traversals = [
    [behind && 6, () => go(-1)],
    [ahead && 5, () => go(1)],
    [behind > 1 && 1, () => go(-2)],
    [ahead > 1 && 1, () => go(2)],
  ];
  const actions = [
    [5, () => click(random.pick(ids(pageLinks)))],
    [3, () => click(random.pick(ids(otherLinks)))],
    [2, () => click(random.pick(ids(hashLinks)))],
    [1, doubleClick],
    [1, () => inHaste(random.pick(ids(pageLinks)), random.pick(ids(pageLinks)))],
    [3, type],
    [1, () => ({ ...click('#gift'), navigates: false })],
    [3, scroll],
    [1, search],
    [2, () => click(`#${random.pick(postButtons)}`)],
    [1, () => submitTwice],
    [1, () => reload],
  ];
  const choices = isInShop ? [...traversals, ...actions] : traversals;
  return random.pick(choices.flatMap(([weight, make]) => Array(Number(weight)).fill(make)))(random);
}
