// Idiomorph turns any element into any other of its tag. These are the pairs for which that would go wrong.
import type { EngineRules } from '../../morph/engine';
import { canKeep } from '../../morph/keep';
import { modeOf } from '../../morph/modes';
import { idOf, matches, within } from '../../shared/dom';

/** `morph` leaves it to idiomorph, and `replace` puts the server's element in its place. The rest are `spx-morph`'s. */
export type Treatment = 'morph' | 'replace' | 'preserve' | 'attrs' | 'text' | 'children';

/** A player reads its sources only once, and a new address in a frame adds a history entry. */
const EMBEDDED = 'audio,video,iframe,embed,object';
/** A copy of one of these without its children would not work. */
const WHOLE = 'select,textarea,picture';

/** What becomes of an element that idiomorph has matched with one of the reply. */
export function treatmentOf(live: Element, next: Element, rules: EngineRules, isAfresh: boolean): Treatment {
  const { directives, inPlace, spared, typing } = rules;
  const hasId = !!idOf(live);
  if (live === typing?.[0] && next === typing[1]) return 'preserve';
  if (spared && matches(live, spared) && (hasId || matches(next, spared))) return 'preserve';

  const mode = modeOf(live, next, directives);
  if (mode === 'false') return inPlace && live.isEqualNode(next) ? 'morph' : 'replace';
  if (mode && mode !== 'true') {
    const isSame = hasId || (inPlace && directives.word(live, 'morph') === directives.word(next, 'morph'));
    return isSame && (mode === 'preserve' || !isAfresh) ? mode : 'replace';
  }

  const component = directives.get(live, 'component');
  if (component && !hasId && component !== directives.get(next, 'component')) return 'replace';
  if (inPlace) return showsOther(live, next) ? 'replace' : 'morph';
  const isRenewed = matches(live, 'input[type=file i]') || (isAfresh && matches(live, WHOLE));
  return isRenewed || !canKeep(live, next, directives) ? 'replace' : 'morph';
}

/** Whether the two differ in what a morph cannot reach. */
function showsOther(live: Element, next: Element): boolean {
  if (matches(live, EMBEDDED)) return sourcesOf(live) !== sourcesOf(next);
  const isOwnShadow = live.localName.includes('-') && !next.shadowRoot;
  return !isOwnShadow && live.shadowRoot?.innerHTML !== next.shadowRoot?.innerHTML;
}

function sourcesOf(element: Element): string {
  const addressesOf = (each: Element): unknown[] => ['src', 'srcdoc', 'data'].map((name) => each.getAttribute(name));
  return JSON.stringify(within(element, `${EMBEDDED},source`).map(addressesOf));
}
