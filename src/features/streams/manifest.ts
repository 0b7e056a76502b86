import type { Manifest } from '../../session';

export const manifest: Manifest = {
  name: 'streams',
  needs: ['patch'],
  signs: '[spx-stream],turbo-stream-source',
};
