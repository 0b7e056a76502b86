// An attribute such as spx-cart:count is state of a component on its element, or goes with an event there.
import { normalize } from '../components/names';
import { parseKeyed } from '../components/syntax';
import type { Wire } from '../components/wires';
import { editDistance } from '../shared/options';

export interface Bearer {
  wires: Wire[];
  id: string | undefined;
}

/** The directives that have a name after a colon. */
const KEYED = ['bind', 'class', 'data'];

/** The mistake, where nothing can read the attribute. `custom` are the site's own directives. */
export function checkKeyed(attribute: string, prefix: string, bearer: Bearer, custom: string[]): string | undefined {
  const { owner, member } = parseKeyed(attribute, prefix) ?? {};
  if (!owner || owner === 'data' || custom.some((name) => normalize(name) === owner)) return undefined;
  const { wires, id = '' } = bearer;
  const components = wires.filter((wire) => wire.kind === 'component');
  const events = wires.filter((wire) => wire.kind === 'method');
  const names = [
    ...components.flatMap(({ member, alias }) => [member, alias ?? id, id]),
    ...events.map((each) => each.owner),
  ];
  if (names.some((name) => normalize(name) === owner)) return undefined;
  const meant = [...names, ...KEYED].find((name) => name && isSlipOf(owner, normalize(name)));
  // An event may name its component by an alias, and the attribute by the class.
  if (events.length && !(meant && KEYED.includes(meant))) return undefined;
  const guess = meant ? ` Did you mean ${prefix}${meant}:${member}?` : '';
  return `${attribute} belongs to no component or event of its element.${guess}`;
}

/** One letter is wrong, or the order is. */
function isSlipOf(typed: string, name: string): boolean {
  const lettersOf = (text: string): string => [...text].sort().join();
  return editDistance(typed, name) <= 1 || lettersOf(typed) === lettersOf(name);
}
