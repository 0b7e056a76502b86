// The right spelling for mistakes that would otherwise do nothing at all. Only audits use this.
import { kebabCase } from '../shared/directives';
import { editDistance } from '../shared/options';
import { showsValue } from './fields';
import { normalize } from './names';
import type { Slot } from './slot';
import { parseKeyed } from './syntax';
import type { WireOf } from './wires';

const OPTIONS = /^(prevent|stop|self|once|passive|capture|outside|away|debounce|throttle)$/;
const GLOBALS = /^(window|document)$/;
const DURATION = /^\d+(ms)?$/;

/** For an event with Alpine's or Vue's dots, as in `spx@click.prevent`, how it is written here. */
export function eventHint({ attribute, type, keys, owner, member }: WireOf<'method'>): string | undefined {
  const [name, ...suffixes] = [...type.split('.'), ...keys];
  const delay = parseInt(suffixes.find((word) => DURATION.test(word)) ?? '250');
  const options = suffixes.filter((word) => OPTIONS.test(word));
  const global = suffixes.find((word) => GLOBALS.test(word));
  if (!options.length && !global) return undefined;
  const isTimed = (word: string): boolean => word === 'debounce' || word === 'throttle';
  const isFilter = (word: string): boolean =>
    !options.includes(word) && word !== global && !(options.some(isTimed) && DURATION.test(word));
  const event = `${global ? `${global}:` : ''}${[name, ...suffixes.filter(isFilter)].join('.')}`;
  const spelt = options.map((word) => (isTimed(word) ? `${word}: ${delay}` : word.replace('away', 'outside')));
  const call = `${owner}.${member}${spelt.length ? ` { ${spelt.join(', ')} }` : ''}`;
  const at = attribute.indexOf('@');
  const right = at < 0 ? `${attribute}="${event}:${call}"` : `${attribute.slice(0, at)}@${event}="${call}"`;
  return `${attribute}: write ${right}`;
}

/** For a bind on an element that cannot have it. A custom element may be a field. */
export function bindHint(element: Element, { attribute, directive }: WireOf<'state'>): string | undefined {
  if (element.localName === 'script') return `${attribute} does nothing on a script, as state never becomes code`;
  const isField = showsValue(element) || element.localName.includes('-');
  return directive === 'model' && !isField ? `${attribute} must have a field as its element` : undefined;
}

/** For the attributes on a component's element that look like its state and are not. */
export function stateHints({ view, name, names, instance }: Slot, prefix: string, hasEvents: boolean): string[] {
  const keys = [...(instance?.entries.values() ?? [])].map(({ key }) => key);
  return (instance ? view.getAttributeNames() : []).flatMap((attribute) => {
    const keyed = parseKeyed(attribute, prefix);
    if (!keyed || !names.includes(keyed.owner) || instance?.entries.has(keyed.key)) return [];
    const meant = nearest(keyed.key, keys);
    if (meant) return `${attribute} is no state of ${name}. Did you mean ${prefix}${kebabCase(`${name}:${meant}`)}?`;
    // Beside an event, it may be meant for `event.attrs`.
    return hasEvents ? [] : `${attribute}: add the state "${keyed.member}" to ${name}`;
  });
}

/** The name that a slip would turn into `typed`. Two slips count only in a longer name. */
function nearest(typed: string, names: string[]): string | undefined {
  const lettersOf = (name: string): string => [...name].sort().join();
  return names.find((each) => {
    const name = normalize(each);
    return editDistance(typed, name) <= (name.length > 5 ? 2 : 1) || lettersOf(name) === lettersOf(typed);
  });
}
