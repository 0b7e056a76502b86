import type { Feature } from '../../session/feature';
import type { Kernel } from '../../session/kernel';
import type { Visit } from '../../session/types';
import { oneOf } from '../../shared/directives';

const parse = (value: string): boolean => oneOf('', 'true', 'false')(value) !== 'false';

/** `spx-target-error="false"`: a reply with an error status leaves the page as it is. */
export const targetError: Feature = {
  name: 'targetError',
  start(kernel) {
    kernel.visitOptions.define('targetError', 'boolean', parse);
    kernel.use('load', async (visit, next) => {
      if (showsErrors(kernel, visit)) return next();
      // Plugins can then tell, wherever the directive stood.
      visit.options.targetError = false;
      const reply = await next();
      if (typeof reply !== 'object' || !('status' in reply) || reply.status < 400) return reply;
      if (reply.headers.has('X-SPX-Location')) return reply;
      visit.page.status = reply.status;
      // A visit to another page would be handed over on failure.
      visit.inPlace = true;
      throw new Error(`the server answered with status ${reply.status}`);
    });
  },
};

function showsErrors({ directives }: Kernel, { options, element }: Visit): boolean {
  const marked = element && directives.closest(element, 'target-error');
  return options.targetError ?? directives.read(marked, 'target-error', parse) ?? true;
}
