import type { Manifest } from '../../session';

export const manifest: Manifest<{ stream: boolean }> = {
  name: 'earlyDisplay',
  defaults: { stream: false },
  isWanted: ({ stream }) => stream,
};
