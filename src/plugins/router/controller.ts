import type { Controller, ControllerReply, Handler } from './types';

const ACCEPT = 'text/html,application/json;q=0.9,*/*;q=0.8';

/** The handler that takes a controller's steps. */
export function control(controller: Controller): Handler {
  return async (context, next) => {
    let reply: ControllerReply | undefined;
    context.headers.Accept ??= ACCEPT;
    try {
      await controller.request?.(context);
      reply = await next();
      if (!reply) return;
      if (reply.file?.type.includes('json')) {
        context.cancel();
        const text = await reply.file.text();
        reply = { ...reply, json: text ? JSON.parse(text) : null };
      }
      if (reply.status >= 400 && controller.error) throw new Error(`the server answered ${reply.status}`);
      await controller.response?.(context, reply);
    } catch (error) {
      // JSON is nothing to fall back on: the browser would show it raw, or save it.
      const staysOnPage = controller.error || reply?.file;
      if (context.signal.aborted || !staysOnPage) throw error;
      context.cancel();
      if (controller.error) await controller.error(context, error as Error, reply);
      else reportError(error);
    }
  };
}
