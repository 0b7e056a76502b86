import type { Manifest } from '../../../session';

export const manifest: Manifest = {
  name: 'upload',
  signs: '[spx-upload]',
};
