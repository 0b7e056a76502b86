import type { Mapping, Trigger } from './types';

/** An event type, then perhaps an amount with its unit, then perhaps `from` and a selector. */
const TRIGGER = /^(\S+)(?:\s+(\d*\.?\d+)\s*(m?s)?)?(?:\s+from\s+(\S.*))?$/is;
/** Before an arrow, the same word is the name of an element. */
const MODE = /^(replace|append|prepend)[\s:]+(?!->)/i;
const BEFORE_ATTRIBUTE = /@(?=[\w:*-]+$)/;

/** Reads `input 300, cart:changed from body, every 5s`. `defaultFrom` stands in for a missing `from`. */
export function parseTriggers(items: string[], defaultFrom?: string): Trigger[] {
  return items.map((item) => parseTrigger(item, defaultFrom));
}

/** Reads `#a, #b -> #c, append #d -> #e, #f@href -> #g@data-url`. */
export function parseMappings(items: string[]): Mapping[] {
  return items.map(parseMapping);
}

function parseTrigger(item: string, defaultFrom?: string): Trigger {
  const [, name = '', amount = 0, unit, from] = TRIGGER.exec(item) ?? [];
  const type = eventType(name);
  const delay = Number(amount) * (unit?.toLowerCase() === 's' ? 1000 : 1);
  const lacksType = !type || /^\d/.test(type);
  const lacksInterval = type === 'every' && !delay;
  if (lacksType || lacksInterval) throw new SyntaxError('must look like "input 300" or "every 5s"');

  if (!from) return { type, delay, from: defaultFrom };
  const isGlobal = from === 'document' || from === 'window';
  return { type, delay, from: isGlobal ? ':root' : checkedSelector(from) };
}

/** The name of a custom event keeps its case. */
function eventType(name: string): string {
  const lower = name.toLowerCase();
  return lower === 'every' || `on${lower}` in globalThis ? lower : name;
}

function parseMapping(item: string): Mapping {
  const [prefix = '', mode] = MODE.exec(item) ?? [];
  const [left = '', right = '', surplus] = item.slice(prefix.length).split('->');
  const [from, attribute] = left.trim().split(BEFORE_ATTRIBUTE);
  const [to, as] = right.trim().split(BEFORE_ATTRIBUTE);
  if (!from || surplus || (as && !attribute)) throw new SyntaxError('must look like "#from -> #to"');
  return {
    from: checkedSelector(from),
    to: checkedSelector(to || from),
    mode: mode?.toLowerCase() as Mapping['mode'],
    attribute,
    as,
  };
}

/** Throws the browser's own error for a selector that is none. A build's check of the markup has no browser to ask. */
function checkedSelector(selector: string): string {
  globalThis.document?.createDocumentFragment().querySelector(selector);
  return selector.trim();
}
