import { Base } from '../../morph/base';
import { Head } from '../../morph/head';
import { Scripts } from '../../morph/scripts';
import { tieLiveFields } from '../../morph/stray-fields';
import { all, remove } from '../../shared/dom';
import { isWebKit } from '../../shared/engine';
import { Deployment } from './deployment';
import { Documents } from './documents';
import { createAnnouncer } from './focus';
import { referrerRuleOf, takeRefresh } from './metadata';
import { send } from '../network/request';
import type { Session } from '../session';
import { navigationTiming } from './start';
import type { Reply } from '../types';

/** Takes stock of the page that the browser loaded, before any component has touched it. */
export function adoptFirstPage(session: Session): void {
  const { config, directives, parser, signal, page, cache } = session;
  session.documents = new Documents(parser, directives);
  session.scripts = new Scripts(config, directives, parser);
  session.deployment = new Deployment(directives, session.log);
  session.announce = createAnnouncer(signal);
  session.show(Object.assign(page, { title: document.title, status: navigationTiming()?.responseStatus || 200 }));

  const base = document.baseURI;
  const adopt = (source: Document, headers?: Headers): void => {
    session.base = new Base(source);
    session.head = new Head(source, base, session);
    session.referrerRule = referrerRuleOf(source, headers);
    // Only leaving the document stops the browser's own timer.
    if (takeRefresh(source, headers)) session.needsFullLoad = 'the first page refreshes itself';
  };
  tieLiveFields();
  adopt(guessSource());

  try {
    parser.fragment('');
  } catch {
    session.log.warn('this page requires Trusted Types: set the trustedTypes option. Until then the browser navigates');
    session.paused = true;
  }
  session.prepared = findSource(session).then((reply) => {
    if (!reply || session.paused || !session.base.isUntouched) return;
    const source = session.documents.take(reply);
    reply.shown = true;
    if (!cache.writes) session.reply = reply;
    adopt(source, reply.headers);
    session.deployment.adopt(source, reply.headers);
    if (cache.accepts(reply) && !cache.writes) cache.add({ page: { ...page }, reply, expires: 0, awaited: 0 });
  });
}

/** A copy of the live page, less what scripts have most likely added before we started. */
function guessSource(): Document {
  const copy = document.cloneNode(true) as Document;
  const root = copy.documentElement;
  // A theme switch, say.
  if (all(copy, 'script').some((script) => script.textContent.includes('documentElement'))) {
    for (const name of root.getAttributeNames()) if (name !== 'lang' && name !== 'dir') root.removeAttribute(name);
  }
  // CSS-in-JS writes its rules past the DOM.
  all(copy.head, 'style:empty').forEach(remove);
  return copy;
}

/** The HTML that the server sent for this page, where the browser's cache has it. The network is never asked. */
async function findSource(session: Session): Promise<Reply | undefined> {
  const { page, config, signal } = session;
  // WebKit does ask the network when it runs without a disk cache.
  if (isWebKit()) {
    // All that `capture` needs to know of the reply.
    session.reply = {
      url: page.location,
      status: 200,
      headers: new Headers(),
      encoding: document.characterSet.toLowerCase(),
    };
    return;
  }
  const init: RequestInit = { cache: 'only-if-cached', signal };
  const request = { url: page.location, method: 'GET', headers: {}, fragments: [], init };
  const reply = await send(request, config).catch(() => undefined);
  // The page may be the reply to a POST, or the cache may hold a newer one by now.
  const size = navigationTiming()?.decodedBodySize;
  if (reply?.html && !reply.redirected && (!size || size === reply.size)) return reply;
}
