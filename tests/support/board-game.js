// Runs in the page: a board of cards that a server, a visitor and a script all change, and what must hold of it.

/** A boot function. It defines `window.play(look, rounds)`, which resolves to the first fault, if any. */
export async function defineGame(spx) {
  const { default: actions } = await import('/_spx/actions.js');
  const LISTS = ['todo', 'done'];
  let game;
  let reply;
  const serve = (session) => {
    session.use('request', ({ url }) => ({ url, status: 200, headers: new Headers(), html: reply, encoding: 'utf-8' }));
  };
  spx({ fragments: ['main'], cache: false, hover: false, plugins: [serve, actions()] });

  const $ = (selector, root = document) => root.querySelector(selector);
  const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];
  const pick = (items, number) => items[number % items.length];
  const cards = () => LISTS.flatMap((list) => game.lists[list]);
  const listOf = (card) => LISTS.find((list) => game.lists[list].includes(card));
  const labelOf = (card) => $$('main b').filter((label) => label.textContent === card.name);
  const rowOf = (card) => labelOf(card)[0].closest('.card');
  const detailsOf = (card) => $$('details').filter((details) => details.title === card.name);

  function createCard() {
    const id = ++game.count;
    const name = [...`${id}`].map((digit) => 'abcdefghij'[digit]).join('');
    return { id, name, price: 1, note: '' };
  }

  /** `identity` says what tells this card from the others, besides its name. */
  function renderCard(card) {
    const { tag, identity } = game.look;
    const prefix = identity === 'formset' ? `form-${cards().indexOf(card)}-` : '';
    const field = (name) => `name="${prefix}${name}"${prefix && ` id="id_${prefix}${name}"`}`;
    const key = { id: `id="card-${card.name}"`, key: `data-key="${card.id}"` }[identity] ?? '';
    const mark = {
      formset: `<input type="hidden" ${field('id')} value="${card.id}">`,
      link: `<a href="/${card.id}"></a>`,
    };
    return `<${tag} class="card" ${key}><b>${card.name}</b> <i>${card.price}</i>
      <input class="note" ${field('note')} value="${card.note}"><input type="checkbox" ${field('DELETE')}>
      <details title="${card.name}"><summary>More</summary><u>${card.price}</u></details>${mark[identity] ?? ''}</${tag}>`;
  }

  function renderPage(lists = game.lists) {
    const { space } = game.look;
    const list = (id) =>
      `<menu id="${id}">${lists[id].map((card) => space + renderCard(card)).join('')}${space}</menu>`;
    return `<!doctype html><title>Board</title><nav id="menu"><s id="count" spx-sync>${cards().length}</s></nav>
      <main id="main">${LISTS.map(list).join('')}
      <form id="post" method="post" spx-hydrate="#main"></form><form id="add" method="post" spx-append="#done"></form>
      <button id="act" spx-fetch="/" spx-map="#todo, #done"></button></main>`;
  }

  function moveCard(card, list, place) {
    const from = listOf(card);
    game.lists[from] = game.lists[from].filter((other) => other !== card);
    game.lists[list].splice(place % (game.lists[list].length + 1), 0, card);
    return from !== list;
  }

  const server = {
    add: (card, a, b) => game.lists[pick(LISTS, a)].splice(b % 5, 0, createCard()),
    remove: (card) => game.lists[listOf(card)].splice(game.lists[listOf(card)].indexOf(card), 1),
    price: (card) => card.price++,
    note: (card) => (card.note += 'n'),
    move(card, a, b) {
      const hasLeft = moveCard(card, pick(LISTS, a), b);
      // Only a key follows a card that the server alone takes to another list.
      if (hasLeft && !['id', 'key'].includes(game.look.identity)) card.mayReset = true;
    },
  };

  const wrap = (nodes) => {
    const wrapper = document.createElement('span');
    nodes[0].before(wrapper);
    wrapper.append(...nodes);
  };
  const slotOf = (card) => {
    let slot = rowOf(card);
    while (!slot.parentNode.matches('menu')) slot = slot.parentNode;
    return slot;
  };
  const page = {
    type(card, a) {
      card.typed = `${card.name} ${a}`;
      $('.note', rowOf(card)).value = card.typed;
      $('.note', rowOf(card)).focus();
    },
    tick(card) {
      $('[type=checkbox]', rowOf(card)).click();
      card.isTicked = !card.isTicked;
    },
    open(card) {
      detailsOf(card)[0].open = true;
      card.isOpen = true;
    },
    /** The server is told of a drag, and agrees. */
    drag(card, a, b) {
      const list = pick(LISTS, a);
      moveCard(card, list, b);
      const after = game.lists[list][game.lists[list].indexOf(card) + 1];
      if (after) slotOf(after).before(slotOf(card));
      else $(`#${list}`).append(slotOf(card));
    },
    wrapCard: (card) => wrap([rowOf(card)]),
    wrapField: (card) => wrap([$('.note', rowOf(card))]),
    decorate(card) {
      rowOf(card).append(Object.assign(document.createElement('em'), { title: card.name }));
      rowOf(card).classList.add(`of-${card.name}`);
    },
    portal: (card) => document.body.append(detailsOf(card)[0]),
  };

  const whole = (update) => (changes) => {
    apply(server, changes);
    reply = renderPage();
    return update();
  };
  const ways = {
    reload: whole(() => spx.reload()),
    hydrate: whole(() => spx.hydrate('/', ['#todo', '#done'])),
    post: whole(() => spx.session().form($('#post'))),
    action: whole(async () => {
      const { promise, resolve } = Promise.withResolvers();
      const off = spx.session().on('end', resolve);
      $('#act').click();
      await promise;
      off();
    }),
    cancelled: whole(async () => {
      const off = spx.session().on('render', () => false);
      await spx.reload();
      off();
      await spx.reload();
    }),
    async append() {
      await ways.reload([]);
      const card = createCard();
      game.lists.done.push(card);
      reply = renderPage({ todo: [], done: [card] });
      await spx.session().form($('#add'));
    },
    async row() {
      await ways.reload([]);
      const [card] = cards();
      if (!card) return;
      card.price++;
      await spx.session().edit((editor) => editor.replace(rowOf(card), editor.parse(renderCard(card))));
    },
    visit: whole(() => {
      // A script cleans up after itself as its page is left.
      $$('body > details').forEach((details) => details.remove());
      for (const card of cards()) Object.assign(card, { typed: undefined, isTicked: false, isOpen: false });
      return spx.visit(`/?${++game.count}`, { history: 'replace' });
    }),
  };

  function apply(moves, changes) {
    for (const [name, which, a, b] of changes) {
      const card = pick(cards(), which);
      if (card || name === 'add') moves[name](card, a, b);
    }
  }

  function faultOf(card) {
    if (labelOf(card).length !== 1 || detailsOf(card).length !== 1) return 'is not there once';
    const row = rowOf(card);
    const [details] = detailsOf(card);
    const note = $('.note', row);
    const state = [note.value, $('[type=checkbox]', row).checked, details.open];
    const kept = [card.typed ?? card.note, !!card.isTicked, !!card.isOpen];
    const fresh = [card.note, false, false];
    const isLoose = card.mayReset;
    if (state.some((value, i) => value !== kept[i] && !(isLoose && value === fresh[i]))) return `holds ${state}`;
    if (state[0] !== kept[0]) card.typed = undefined;
    Object.assign(card, { isTicked: state[1], isOpen: state[2], mayReset: false });
    const sent = $('.card', spx.session().parse(renderCard(card)));
    const markup = (root, inner) => [
      $('i', root).textContent,
      $('u', inner).textContent,
      $$('input', root).map((each) => each.outerHTML),
    ];
    if (`${markup(row, details)}` !== `${markup(sent, sent)}`) return `is outdated: ${row.outerHTML}`;
    const marks = [...$$('em', row).map(({ title }) => `of-${title}`), ...[...row.classList].slice(1)];
    return marks.some((mark) => mark !== `of-${card.name}`) ? `has the marks ${marks}` : undefined;
  }

  function findFault() {
    for (const card of cards()) {
      const fault = faultOf(card);
      if (fault) return `${card.name} ${fault}`;
    }
    const shown = LISTS.map((list) => $$(`#${list} b`).map((label) => label.textContent)).join(' | ');
    const wanted = LISTS.map((list) => game.lists[list].map(({ name }) => name)).join(' | ');
    if (shown !== wanted) return `the board is ${shown}, not ${wanted}`;
    if ($$('details').length !== cards().length) return 'a part of a card has stayed behind';
    return $('#count').textContent === `${cards().length}` ? undefined : 'the count is outdated';
  }

  window.play = async (look, rounds) => {
    game = { look, count: 0, lists: {} };
    game.lists = { todo: [createCard(), createCard(), createCard()], done: [createCard(), createCard()] };
    await ways.visit([]);
    for (const [i, [inPage, onServer, way]] of rounds.entries()) {
      apply(page, inPage);
      await ways[way](onServer);
      const fault = findFault();
      if (fault) return { fault, look, rounds: JSON.stringify(rounds.slice(0, i + 1)) };
    }
  };
}
