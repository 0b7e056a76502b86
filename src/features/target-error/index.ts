import { defineFeature, Failure, type Kernel, type Visit } from '../../session';
import { oneOf } from '../../shared/directives';
import { asksForFullLoad } from '../../shared/headers';
import { isReply } from '../../shared/page';
import { manifest } from './manifest';

const parse = (value: string): boolean => oneOf('', 'true', 'false')(value) !== 'false';

/** `spx-target-error="false"`: a reply with an error status leaves the page as it is. */
export const targetError = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  kernel.visitOptions.readWith('targetError', parse);
  kernel.use('load', async (visit, next) => {
    if (showsErrors(kernel, visit)) return next();
    // Plugins can then tell, wherever the directive stood.
    visit.options.targetError = false;
    const reply = await next();
    if (!isReply(reply) || reply.status < 400 || asksForFullLoad(reply)) return reply;
    visit.page.status = reply.status;
    throw new Failure(`the server answered with status ${reply.status}`);
  });
});

function showsErrors({ directives }: Kernel, { options, element }: Visit): boolean {
  const marked = element && directives.closest(element, 'target-error');
  return options.targetError ?? directives.read(marked, 'target-error', parse) ?? true;
}
