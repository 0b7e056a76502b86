import type { Manifest } from '../../../session';
import type { Config } from '../../../shared/config';

declare global {
  interface SpxVisitOptions {
    /** Morphs these in place (`!selector` preserves). An empty list means the fragments. */
    hydrate?: string | string[];
    /** In an update in place, the server's version wins over all that scripts did. */
    overwrite?: boolean;
  }
}

export const manifest: Manifest = {
  name: 'update',
  methods: ['reload', 'hydrate'],
  visitOptions: { hydrate: 'array|string', overwrite: 'boolean' },
  signs: '[spx-hydrate],[spx-sync]',
  holds: '[spx-hydrate]',
  holdsVisits: '[spx-sync]',
  isWanted: ({ cache }: Partial<Config>) => cache === 'stale',
};
