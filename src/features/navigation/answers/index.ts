import { fragmentsFor, newView, relocate, type Feature, type Kernel, type Reply } from '../../../session';
import { asksForFullLoad, mediaTypeOf } from '../../../shared/headers';
import { MESSAGE_TYPE } from '../../../shared/messages';
import { isReply } from '../../../shared/page';
import { serviceOf, type Services } from '../../contract';

const STARTS_WITH_ACTION = /^\s*<(spx|turbo)-stream[\s>]/i;

/** Has `streams` apply a message that comes in place of a page, whichever visit it answers. Every build has it. */
export const answers: Feature = {
  name: 'answers',
  start(kernel) {
    kernel.use('load', async (visit, next) => {
      const reply = await next();
      if (!isReply(reply) || !isMessage(reply) || visit.isTraversal) return reply;
      const [html = ''] = await Promise.all([reply.file?.text() ?? reply.html, kernel.features.ensure('streams')]);
      const streams = serviceOf(kernel, 'streams');
      if (!streams) return reply;
      visit.page.status = reply.status;
      // A later submit outdates the page that a form leads to, but not the news of what the form has done.
      if (kernel.shown.page !== visit.from || (visit.signal.aborted && !visit.isUnsafe)) return 'stayed';
      const hasAddress = reply.status < 400 && (reply.redirected || !visit.isUnsafe);
      if (hasAddress && visit.options.history && visit.history) changeAddress(kernel, visit.history, reply.url);
      await streams.answer(html, { visit, reply });
      return 'stayed';
    });
    const service: Services['answers'] = { changeAddress: (mode, url) => changeAddress(kernel, mode, url) };
    return { service };
  },
};

function isMessage(reply: Reply): boolean {
  const isTyped = mediaTypeOf(reply.headers) === MESSAGE_TYPE;
  return !asksForFullLoad(reply) && (isTyped || STARTS_WITH_ACTION.test(reply.html ?? ''));
}

/** The entry gets content of its own, so that Back and Forward show each address as the server has it. */
function changeAddress(kernel: Kernel, mode: 'push' | 'replace', url: URL): void {
  kernel.history.write(mode, url, newView(), fragmentsFor(kernel));
  relocate(kernel);
}
