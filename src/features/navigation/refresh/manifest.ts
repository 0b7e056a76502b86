import type { Manifest } from '../../../session';

export const manifest: Manifest = {
  name: 'refresh',
  sessionMethods: ['refresh', 'onReset'],
};
