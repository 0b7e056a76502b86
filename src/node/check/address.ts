import { CheckError } from './errors';

/** Hosts that are usually served without TLS. */
const LOCAL_HOST = /^([^.]+|[\d.]+|.*\.(localhost|local|test))$/;

/** The address that a person means: `example.com`, `localhost:3000` or `:3000`. */
export function readAddress(typed: string): URL {
  const text = typed.trim().replace(/^(?=:\d)/, 'localhost');
  const hasScheme = /^[a-z][a-z\d+.-]*:\/\//i.test(text);
  const address = hasScheme ? text : `http://${text}`;
  const isWebLike = hasScheme ? /^https?:/i.test(text) : !/^([./\\]|https?:?\/|\d+$)/i.test(text);
  if (!isWebLike || !URL.canParse(address)) {
    throw new CheckError(
      `${quote(typed)} is not a web address. Write one such as https://example.com or localhost:3000.`,
    );
  }
  const url = new URL(address);
  // The parser drops the port 80.
  const port = /^[^/?#]*:(\d+)([/?#]|$)/.exec(text)?.[1];
  const isSecure = port ? port === '443' : !LOCAL_HOST.test(url.hostname);
  return !hasScheme && isSecure ? new URL(`https://${text}`) : url;
}

/** An address for a message, which may end up in a public log: without its name and password. */
export function quote(typed: string): string {
  return `"${typed.replace(/^(\s*\w+:\/\/)?.*@/s, '$1…@')}"`;
}

/** The address without its hash, name and password: what a page is known by. */
export function pageOf(address: string | URL): string {
  const { origin, pathname, search } = new URL(address);
  return origin + pathname + search;
}
