import type { Manifest } from '../../session';

const DIRECTIVES = '[spx-confirm],a[spx-method],[spx-map],[spx-submit]';

export const manifest: Manifest = {
  name: 'actions',
  needs: ['forms', 'update'],
  signs: `${DIRECTIVES},[spx-modal]`,
  holds: DIRECTIVES,
};
