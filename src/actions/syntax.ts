import type { Mapping, Trigger } from './types';

/** Reads `input 300, cart:changed from body, every 5s`. `usual` stands in for a missing `from`. */
export function parseTriggers(items: string[], usual?: string): Trigger[] {
  return items.map((item) => {
    const [, type, amount = 0, unit, from] =
      /^(\S+)(?:\s+(\d*\.?\d+)\s*(m?s)?)?(?:\s+from\s+(\S.*))?$/is.exec(item) ?? [];
    const delay = +amount * (unit?.length === 1 ? 1000 : 1);
    if (!type || /^\d/.test(type) || (/^every$/i.test(type) && !delay))
      throw new SyntaxError('must look like "input 300" or "every 5s"');
    // The name of a custom event keeps its case.
    const lower = type.toLowerCase();
    return {
      type: lower === 'every' || `on${lower}` in window ? lower : type,
      delay,
      from: from ? checked(from.replace(/^(document|window)$/, ':root')) : usual,
    };
  });
}

/** Reads `#a, #b -> #c, append #d -> #e, #f@href -> #g@data-url`. */
export function parseMappings(items: string[]): Mapping[] {
  return items.map((item) => {
    const [prefix = '', mode] = /^(replace|append|prepend)[\s:]+(?!->)/i.exec(item) ?? [];
    const sides = item.slice(prefix.length).split('->');
    const [[from, attribute] = [], [to, as] = []] = sides.map((side) => side.trim().split(/@(?=[\w:*-]+$)/));
    if (!from || sides[2] || (as && !attribute)) throw new SyntaxError('must look like "#from -> #to"');
    return {
      from: checked(from),
      to: checked(to || from),
      mode: mode?.toLowerCase() as Mapping['mode'],
      attribute,
      as,
    };
  });
}

/** Throws the browser's own error for a selector that is none. */
function checked(selector: string): string {
  new DocumentFragment().querySelector(selector);
  return selector.trim();
}
