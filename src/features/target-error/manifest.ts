import type { Manifest } from '../../session';

declare global {
  interface SpxVisitOptions {
    /** `false` leaves the page as it is where the reply has an error status. */
    targetError?: boolean;
  }
}

export const manifest: Manifest = {
  name: 'targetError',
  visitOptions: { targetError: 'boolean' },
  signs: '[spx-target-error]',
  holds: ':is(a,form,button,input)[spx-target-error],[spx-target-error] :is(a,form)',
};
