// The directives of every entry, and what their values may be.
import { parseMappings, parseTriggers } from '../features/actions/syntax';
import { numberOrFalse, oneOf, parsePosition, type Directives } from '../shared/directives';
import { parseList, parsePairs } from '../shared/lists';
import { toSelectors } from '../shared/selectors';

/** Throws on a value that the library cannot read. */
type Parser = (value: string, directives: Directives) => unknown;

/** Those that take any value, and those of components, which have a reader of their own. */
const OTHERS =
  'disable link form hover fragment sync temporary track eval scroll-keep ignore loading progress-bar ' +
  'component node on bind model watch transition transition-name namespace stay nested key preload if upload unsaved ' +
  'frame src lazy failed stream fetch confirm modal repeat notice autoscroll return';

/** Only a browser can tell whether a name is a selector. */
const selectors = (names: string[], directives: Directives): unknown =>
  typeof document === 'object' && toSelectors(names, directives);
const list: Parser = (value, directives) => selectors(parseList(value), directives);
const pairs: Parser = (value, directives) => selectors(parsePairs(value).flat(), directives);
const triggers: Parser = (value, directives) => value && parseTriggers(directives.items(value));
const flag = oneOf('', 'true', 'false');

const PARSERS = new Map<string, Parser>([
  ['history', oneOf('push', 'replace', 'false')],
  ['cache', oneOf('reset', 'clear', 'update', 'restore', 'false')],
  ['morph', oneOf('', 'true', 'attrs', 'text', 'children', 'false', 'preserve')],
  ['intersect', oneOf('', 'true', 'false', 'append', 'prepend', 'replace')],
  ['mount', oneOf('visible', 'idle', 'interaction')],
  ['method', oneOf('get', 'post', 'put', 'patch', 'delete')],
  ['head', flag],
  ['overwrite', flag],
  ['target-error', flag],
  ['scroll', numberOrFalse],
  ['progress', numberOrFalse],
  ['proximity', numberOrFalse],
  ['threshold', numberOrFalse],
  ['position', parsePosition],
  ['target', list],
  ['target-redirect', list],
  ['replace', list],
  ['hydrate', list],
  ['validate', list],
  ['append', pairs],
  ['prepend', pairs],
  ['trigger', triggers],
  ['submit', triggers],
  ['map', (value, directives) => parseMappings(directives.items(value))],
]);

const FRAME_HISTORY = oneOf('', 'true', 'push', 'replace', 'false');

export const NAMES = [...OTHERS.split(' '), ...PARSERS.keys()];

export function parserOf(name: string, isFrame: boolean): Parser | undefined {
  return isFrame && name === 'history' ? FRAME_HISTORY : PARSERS.get(name);
}
