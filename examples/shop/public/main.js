// With a bundler, import these from 'spx-runtime', 'spx-runtime/actions' and so on.
import { actions } from '/dist/actions.min.js';
import { frames } from '/dist/frames.min.js';
import spx from '/dist/spx.min.js';
import { streams } from '/dist/streams.min.js';
import { transitions } from '/dist/transitions.min.js';
import { Draft } from './draft.js';
import { Player } from './player.js';

spx({
  // Only <main id="main"> changes, so the player in the header plays on.
  fragments: ['main'],
  forms: 'all',
  // A promise that a GET of any link changes nothing, so each may be fetched ahead.
  hover: true,
  // The manual, at the root of this server, is another site.
  ignore: (url) => !url.pathname.startsWith('/shop'),
  // Load the next products before the visitor reaches the end of the list.
  intersect: { rootMargin: '300px' },
  progress: { bgColor: '#a8431f' },
  components: [Draft, Player],
  plugins: [actions(), frames(), streams(), transitions()],
});

// Where nothing on a new page has taken the focus, its heading does, so that the keyboard goes on from there.
spx.on('load', () => {
  const heading = document.querySelector('h1');
  if (!heading || document.activeElement !== document.body) return;
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
});
