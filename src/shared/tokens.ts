import type { Directives } from './directives';
import { all } from './dom';

/** The names that frameworks give an anti-forgery token. `lock_token` and `version_token` are none. */
const TOKEN_NAME = /[cx]srf|authenticity|verification.?token|nonce|form_?key|sesskey|^_*(form_)?token$|\[_token\]/i;

export function isAntiForgeryToken({ type, name }: { type: string; name: string }): boolean {
  return type === 'hidden' && TOKEN_NAME.test(name);
}

/** What `<meta name="csrf-token">` or `<meta name="csrf-param">` says. */
export function csrfMeta(directives: Directives, name: 'token' | 'param'): string | undefined {
  return all<HTMLMetaElement>(document, `meta[name=csrf-${name}]`).find((meta) => !directives.ignores(meta))?.content;
}
