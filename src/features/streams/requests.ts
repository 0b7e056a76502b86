import { nanoid } from 'nanoid';
import type { Kernel, Visit } from '../../session';
import { MESSAGE_TYPE } from '../../shared/messages';
import { csrfMeta } from '../../shared/tokens';

/** Rails takes a list with a wildcard for a browser's, and then ignores it. */
const ACCEPT = `${MESSAGE_TYPE}, text/html, application/xhtml+xml`;

/** Sends the headers that a back end for Turbo expects. Returns a test for the ids that this tab's requests have had. */
export function askAsTurboDoes(kernel: Kernel): (id: string) => boolean {
  const prefix = `${nanoid()}-`;
  let count = 0;
  kernel.use('load', (visit, next) => {
    const { page, options, isUnsafe } = visit;
    if (wantsMessage(visit) && !new Headers(page.headers).has('Accept')) {
      page.headers.Accept = ACCEPT;
      // A visit with headers of its own passes the cache by.
      if (!isUnsafe) options.headers ??= {};
    }
    return next();
  });
  kernel.use('request', (request, next) => {
    const { headers, method } = request;
    const token = method === 'GET' ? undefined : csrfMeta(kernel.directives, 'token');
    if (token && !new Headers(headers).has('X-CSRF-Token')) headers['X-CSRF-Token'] = token;
    request.headers = { ...headers, 'X-Turbo-Request-Id': prefix + ++count };
    return next();
  });
  return (id) => id.startsWith(prefix);
}

/** As in Turbo: each unsafe request, and a link or GET form that asks for it. */
function wantsMessage({ isUnsafe, element, submitter }: Visit): boolean {
  return isUnsafe || [element, submitter].some((each) => each?.hasAttribute('data-turbo-stream'));
}
