import type { Manifest } from '../../../session';

export const manifest: Manifest<{ activeClass: string }> = {
  name: 'activeLinks',
  defaults: { activeClass: '' },
};
