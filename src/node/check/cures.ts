import type { Kind } from './differences';

const ON_EACH_PAGE =
  'Run its setup in a listener for spx:page-load, as DOMContentLoaded comes only once, or use the drop-in.';
const RERUN = 'Do not have the script kept or, if it is not, name it in the option reloadScripts.';
const START = 'Make the tag the first script of the page, and correct what the message names.';
const ADDRESS = 'Leave this address to the browser with the option ignore, or mark its link spx-disable.';

const FOR_SPX: Record<Kind, string> = {
  start: START,
  address: ADDRESS,
  error: 'Make the script safe to run in a document that has shown other pages, or mark it spx-eval="false".',
  'lost-listener': `The script did not set this page up. ${ON_EACH_PAGE}`,
  'piled-listener': 'Add the listener once, from a file in the head, or mark its script spx-eval="false".',
  content: `If the server sends this, put it inside a fragment. If a script makes it: ${ON_EACH_PAGE}`,
  head: 'If a script adds this, have it update the head on spx:page-load. Otherwise check the options head and eval.',
};

const FOR_DROP_IN: Record<Kind, string> = {
  start: START,
  address: ADDRESS,
  error: 'Name the script in the option keepScripts if it must run only once, or else in reloadScripts.',
  'lost-listener': RERUN,
  'piled-listener': 'Name the script in the option keepScripts, so that it runs once, or else in reloadScripts.',
  content: `A script makes this differently on a visit. ${RERUN}`,
  head: `A script changes the head differently on a visit. ${RERUN}`,
};

const FOR_FULL_LOADS: [RegExp, string][] = [
  [/same drop-in tag|not running/, 'Give every page the same tag, unless this one is meant to go without.'],
  [/charset/, 'Name the charset in the Content-Type header or in a meta tag.'],
  [/policy|sandbox/, 'Send the same Content Security Policy with both pages. Nonces may differ.'],
  [/missing from one of the pages/, 'Give both pages the same fragments.'],
  [
    /blob|modules of an earlier page/,
    'Give the script a nonce in the Content Security Policy, or name it in keepScripts.',
  ],
  [/too much memory/, 'None is needed: a full page load now and then frees the modules of earlier pages.'],
  [/document\.write/, 'Have the script insert elements in place of calling document.write.'],
  [/declare|const|the wrong/, "Put the script's top-level declarations in a block."],
  [/left to the browser/, 'None is needed if spx-disable, ignore or an earlier full load is the cause.'],
];

export function cureFor(kind: Kind, isDropIn: boolean): string {
  return (isDropIn ? FOR_DROP_IN : FOR_SPX)[kind];
}

export function cureForFullLoad(reason: string): string {
  const general = 'The page works as it is. To save the wasted request, name its address in the option ignore.';
  return FOR_FULL_LOADS.find(([sign]) => sign.test(reason))?.[1] ?? general;
}
