import type { Reply, Visit } from '../../session';
import { MESSAGE_TYPE } from '../../shared/messages';
import type { Session } from '../contract';
import type { Inbox } from './inbox';

const ACCEPT = `${MESSAGE_TYPE}, text/html, application/xhtml+xml, */*;q=0.8`;
const STARTS_WITH_ACTION = /^\s*<(spx|turbo)-stream[\s>]/i;

/** Offers the server to answer a form with a message, and applies such a reply in place of a page. */
export function takeReplies(session: Session, inbox: Inbox): void {
  session.use('load', async (visit, next) => {
    if (!wantsMessage(visit)) return next();
    offerMessage(visit);
    const loaded = await next();
    if (typeof loaded !== 'object' || !('status' in loaded) || loaded.headers.has('X-SPX-Location')) return loaded;
    const html = await messageIn(loaded);
    if (html === undefined) return loaded;
    visit.page.status = loaded.status;
    // A later submit outdates the page that a form leads to, but not the news of what the form has done.
    if (session.page !== visit.from || (visit.signal.aborted && !visit.isUnsafe)) return 'stayed';
    await inbox.answer(html, visit, loaded);
    return 'stayed';
  });
}

/** As in Turbo: each unsafe request, and a link or GET form that asks for it. */
function wantsMessage({ isUnsafe, element, submitter }: Visit): boolean {
  return isUnsafe || [element, submitter].some((each) => each?.hasAttribute('data-turbo-stream'));
}

function offerMessage({ page, options, isUnsafe }: Visit): void {
  if (new Headers(page.headers).has('Accept')) return;
  page.headers.Accept = ACCEPT;
  // A visit with headers of its own passes the cache by.
  if (!isUnsafe) options.headers ??= {};
}

async function messageIn({ headers, file, html }: Reply): Promise<string | undefined> {
  if (headers.get('content-type')?.toLowerCase().startsWith(MESSAGE_TYPE)) return (await file?.text()) ?? html ?? '';
  return html && STARTS_WITH_ACTION.test(html) ? html : undefined;
}
