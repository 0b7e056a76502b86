import type { Manifest } from '../../session';

declare global {
  interface SpxVisitOptions {
    /** Changes only this element, and stays on the page. */
    frame?: string;
    /** With `frame`: updates it in place, which keeps what was typed, rather than swapping it. */
    keep?: boolean;
  }
}

export const manifest: Manifest = {
  name: 'frames',
  needs: ['forms', 'update'],
  visitOptions: { frame: 'string', keep: 'boolean' },
  signs: '[spx-frame]',
  // A new tab may open only right after the click.
  holds: '[spx-frame] :is(a,form):not([target=_blank i],[download])',
};
