// What a name or a value says by its looks alone.

/** The end of a name such as `id`, `line[pk]`, `data-product-id` or `orderId`. */
const RECORD_NAME = /(?:(?:^|[^a-zA-Z])(?:id|ID|pk|uuid|sku)|Id)[\][]*$/;
/** Names whose values are new in each response, even where they end in `id`, as `form_build_id` does. */
const ONE_TIME = /token|csrf|xsrf|nonce|captcha|idempot|signature|timestamp|build(?!ing)|(^|\W)(last|since)([_-]|$)/i;
/** Names whose values change while the record stays the same. */
const CHANGING = /version|stat(e|us)|index|posi|sort|select|active|controller|action|target|test|^(line|row)$/i;
/** A time, or digits and letters in turn. */
const RANDOM = /\d{10}|\d:\d\d|\d[a-z]{1,12}\d|[a-z]\d{1,9}[a-z]/i;

export function namesRecord(name: string): boolean {
  return RECORD_NAME.test(name) && !ONE_TIME.test(name);
}

/** Whether the value of a hidden field, a data attribute or a query parameter of this name may tell records apart. */
export function mayNameRecord(name: string): boolean {
  return !ONE_TIME.test(name) && (RECORD_NAME.test(name) || !CHANGING.test(name));
}

/** Such a value may be a record's UUID, or new in each response. Its looks do not say which. */
export function looksRandom(value: string): boolean {
  return RANDOM.test(value);
}

export function withoutDigits(text: string): string {
  return text.replace(/\d+/g, '');
}

export function withoutRandomWords(text: string): string {
  return looksRandom(text) ? text.replace(/[\w-]+/g, (word) => (looksRandom(word) ? '' : word)) : text;
}

/** The path of an address, and those of its parameters that may name a record. */
export function splitAddress(address: string): [path: string, parameters: [string, string][]] {
  const [, path = '', query] = /^([^?#;]*)[^?#]*(\?[^#]*)?/.exec(address) ?? [];
  return [path, query ? [...new URLSearchParams(query)].filter(([name]) => mayNameRecord(name)) : []];
}
