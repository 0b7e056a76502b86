import type { Manifest } from '../../../session';

export const manifest: Manifest = {
  name: 'deployment',
  signs: '[spx-track*=reload i]',
};
