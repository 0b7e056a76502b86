import type { Manifest } from '../../../session';

export interface LookaheadConfig {
  prefetchAssets: boolean;
  speculate: boolean;
}

export const manifest: Manifest<LookaheadConfig> = {
  name: 'lookahead',
  defaults: { prefetchAssets: true, speculate: true },
};
