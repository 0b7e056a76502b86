import { covers, fetchPage, HandOver, type Kernel, type Plan, type Reply, type Visit } from '../../session';
import { all, remove } from '../../shared/dom';
import { asksForFullLoad, isAttachment, mediaTypeOf } from '../../shared/headers';
import { isRedirectedAway } from '../../shared/page';

/** The files that a browser shows rather than saves. */
const VIEWABLE = /^(image|audio|video)\/|^application\/pdf$/;

/**
 * Hands the end of a submit's redirect to the browser only where the server gives it a second time.
 * A message that is flashed once is in the reply that we have, and in no later one.
 */
export function guardRedirects(kernel: Kernel): void {
  kernel.use('plan', async ({ visit, reply }, next) => {
    if (!visit.isUnsafe || !isRedirectedAway(visit, reply) || asksForFullLoad(reply)) return next();
    if (reply.file) await handOverViewable(kernel, visit, reply);
    const { fragments } = visit.page;
    try {
      return await next();
    } catch (error) {
      if (!(error instanceof HandOver) || !reply.html || !(await wouldLoseText(kernel, visit, reply))) throw error;
      reply.isUnrepeatable = true;
      // The page may have another layout, so all of it is shown, unless the server has cut it.
      visit.page.fragments = covers(reply, fragments, ['body']) ? ['body'] : fragments;
      return { ...((await next()) as Plan), needsFullLoad: error.message };
    }
  });
}

async function handOverViewable(kernel: Kernel, visit: Visit, reply: Reply): Promise<void> {
  const type = mediaTypeOf(reply.headers);
  if (isAttachment(reply.headers) || !VIEWABLE.test(type)) return;
  const again = await askAgain(kernel, visit, reply);
  if (again?.status !== reply.status || mediaTypeOf(again.headers) !== type) return;
  visit.page.status = reply.status;
  throw new HandOver('the reply is not a page', reply.url);
}

async function wouldLoseText(kernel: Kernel, visit: Visit, reply: Reply): Promise<boolean> {
  const again = await askAgain(kernel, visit, reply);
  return !again?.html || textOf(kernel, again) !== textOf(kernel, reply);
}

function askAgain(kernel: Kernel, { page, signal }: Visit, { url }: Reply): Promise<Reply | undefined> {
  const again = { ...page, location: url };
  return fetchPage(kernel, again, { init: { signal, cache: 'no-cache' } }).catch(() => undefined);
}

/** What the visitor would read, or find filled in. Tokens and nonces, which change with each reply, are left out. */
function textOf({ documents }: Kernel, reply: Reply): string {
  const { body } = documents.consume(reply);
  all(body, 'script,style,[type=hidden i]').forEach(remove);
  return body.textContent + all<HTMLInputElement>(body, 'input').map((input) => input.defaultValue);
}
