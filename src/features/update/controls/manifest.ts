import type { Manifest } from '../../../session';

const CONTROLS = '[spx-hydrate]:is(button[type=button i],input,select,textarea),[spx-cache]:is(button,input)';

export const manifest: Manifest = {
  name: 'controls',
  signs: CONTROLS,
  holds: CONTROLS,
  holdsEdits: CONTROLS,
};
