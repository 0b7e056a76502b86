import type { Manifest } from '../../../session';

export const manifest: Manifest = {
  name: 'persist',
  signs: '[spx-cache*=restore i]',
};
