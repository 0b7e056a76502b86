import spx from 'spx-runtime';
import { Menu } from './menu.js';
import { Search } from './search.js';
import { Theme } from './theme.js';

// The menu and the header are outside the fragment, so they would keep the focus, with many links before the article.
spx.on('load', (page) => {
  if (page.type !== 'visit') return;
  const start = document.querySelector('article :target') ?? document.querySelector('h1');
  start.tabIndex = -1;
  start.focus({ preventScroll: true });
});

spx({
  fragments: ['main'],
  // A promise that a GET of any link changes nothing, so each may be fetched ahead.
  hover: true,
  components: [Menu, Search, Theme],
  activeClass: 'current',
  ignore: '/shop',
  progress: { bgColor: 'var(--accent)' },
});
