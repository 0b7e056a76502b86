/** Markup that needs no escaping. Only `html` and `trustedHtml` make it. */
export class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

const SPECIAL = /[&<>"'=\r]/g;
const SPECIAL_OR_SPACE = /[&<>"'=\t\n\f\r ]/g;
const IN_UNQUOTED_VALUE = /=\s*[^\s"'<>=]*$/;
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A template tag. Each value becomes text unless it is `Html`. Lists are joined; `null`, `undefined` and `false` vanish. */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  if (!Array.isArray(strings?.raw)) throw new TypeError('spx-runtime/server: html is a template tag: html`<b>…</b>`');
  let written = '';
  const parts = values.map((value, i) => {
    const before = strings[i] ?? '';
    written += before;
    return before + toMarkup(value, IN_UNQUOTED_VALUE.test(written) ? SPECIAL_OR_SPACE : SPECIAL);
  });
  return new Html(parts.join('') + strings.at(-1));
}

/** Vouches for markup that is escaped already, such as what a template engine gives. */
export function trustedHtml(markup: string): Html {
  return new Html(String(markup));
}

/** The markup for any value that `html` takes. */
export function toMarkup(value: unknown, special = SPECIAL): string {
  if (value instanceof Html) return value.toString();
  if (Array.isArray(value)) return value.map((item) => toMarkup(item, special)).join('');
  if (value === null || value === undefined || value === false) return '';
  return String(value).replace(special, (character) => NAMED[character] ?? `&#${character.charCodeAt(0)};`);
}
