import type { Kernel, Visit } from '../../session';

/** `/logout`, `/users/sign_out`, `/wp-login.php?action=logout`, and Rails's `/session`. */
const SIGN_OUT = /(log|sign)[-_]?(out|off)([^a-z]|$)/i;
const SESSION = /\/sessions?\/?$/i;

/** Calls back when the visitor may no longer be the one whose cookies opened the connections. */
export function watchSignOuts(kernel: Kernel, callback: () => void): void {
  kernel.tap('reset', callback);
  kernel.use('load', async (visit, next) => {
    const before = cookieNames();
    const loaded = await next();
    const after = cookieNames();
    if (!visit.isReset && (isSignOut(visit) || before.some((name) => !after.includes(name)))) callback();
    return loaded;
  });
}

function isSignOut({ url, isUnsafe, quiet }: Visit): boolean {
  return !quiet && (SIGN_OUT.test(url.pathname + url.search) || (isUnsafe && SESSION.test(url.pathname)));
}

/** Those that scripts can see, and that have a value. */
function cookieNames(): string[] {
  return document.cookie.match(/[^\s;=]+(?==[^;])/g) ?? [];
}
