import type { Manifest } from '../../session';

declare global {
  interface SpxVisitOptions {
    /** Changes only this element, and stays on the page. */
    frame?: string;
    /** With `frame`: updates it in place, which keeps what was typed, rather than swapping it. */
    keep?: boolean;
  }
}

const FRAMES = '[spx-frame],[spx-modal]';

export const manifest: Manifest = {
  name: 'frames',
  needs: ['forms', 'update'],
  visitOptions: { frame: 'string', keep: 'boolean' },
  signs: FRAMES,
  // A new tab may open only right after the click.
  holds: `:is(${FRAMES}) :is(a,area,form):not([target=_blank i],[download]),form[spx-frame]`,
};
