import { heldBy, showInField, type Field, type Reading } from './fields';
import type { WireOf } from './wires';

/** Attributes that take a word, where others come and go. */
const WORDED = /^(aria-|data-|draggable|spellcheck|contenteditable|translate|value)/;
/** Properties that stop following their attribute once the visitor has used the element, or that have none. */
const LIVE = /^(value|checked|selected|muted|indeterminate)$/;
const ADDRESS = /(href|src|action)$|^(data|to|from|values)$/;

/** How a field was when we last looked. It has no element, so an unmounted instance may keep it. */
export interface Look {
  held?: string;
  /** What its markup said. */
  sent?: string;
  /** Whether what it held came from the visitor. */
  isTyped?: boolean;
}

/** One `spx-bind`, `spx-class` or `spx-model` on an element. */
export interface Bind {
  element: Element;
  wire: WireOf<'state'>;
  /** The instance that it last showed. */
  owner?: object;
  /** The value that it shows, with an object as its text. Unset where the DOM has to be asked. */
  shown?: [unknown];
  /** The text of the value that it last gave an attribute. */
  given?: string | null;
  /** Set where it stands for a field's value. */
  look?: Look;
  hasFailed?: boolean;
}

/** Shows a value, never as markup or code, and writes only what differs. */
export function show(bind: Bind, reading: Reading): void {
  const { element, wire, look } = bind;
  const { value, text } = reading;
  const shown = typeof value === 'object' ? text : value;
  if (bind.shown && bind.shown[0] === shown) return;
  if (look) showInField(element as Field, reading);
  else if (wire.directive === 'class:') element.classList.toggle(wire.name as string, !!value);
  else if (wire.name) showAttribute(bind, wire.name, reading);
  else showText(element, text ?? '');
  bind.shown = [shown];
  if (!look) return;
  const held = heldBy(element as Field);
  look.isTyped &&= held === look.held;
  look.held = held;
}

function showText(element: Element, text: string): void {
  // Changing the one text that is there takes a fraction of the time that a new one does.
  const { firstChild } = element;
  const holder = firstChild instanceof Text && !firstChild.nextSibling ? firstChild : element;
  if (holder.textContent !== text) holder.textContent = text;
}

function showAttribute(bind: Bind, name: string, { value, text }: Reading): void {
  const { element } = bind;
  const isBoolean =
    name === 'readonly' || typeof value === 'boolean' || typeof Reflect.get(element, name) === 'boolean';
  let wanted = text;
  if (isBoolean && !WORDED.test(name)) wanted = value ? '' : null;
  // Browsers read past white space and control characters in an address.
  if (ADDRESS.test(name) && /(^|;)javascript:/i.test(`${wanted}`.replace(/[\0- ]/g, ''))) wanted = null;
  const isRight = element.getAttribute(name) === wanted;
  // Nothing has changed, so a field keeps what the visitor has entered.
  if (isRight && bind.given === text) return;
  bind.given = text;
  if (wanted === null) element.removeAttribute(name);
  else if (!isRight) element.setAttribute(name, wanted);
  if (!LIVE.test(name)) return;
  const live = name === 'value' ? (text ?? '') : !!value;
  if (`${Reflect.get(element, name)}` !== `${live}`) Reflect.set(element, name, live);
}
