import type { Manifest } from '../../../session';

export const manifest: Manifest = {
  name: 'csp',
  header: 'Content-Security-Policy',
};
