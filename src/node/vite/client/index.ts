// Runs in each page of the dev server.
import { pageUpdater } from './page';
import { keepScriptAddresses } from './scripts';
import 'virtual:spx-runtime/templates';

export { swapper } from './swapper';

// A worker may import a module that brings this one along.
const hasPage = 'document' in globalThis;
if (hasPage) keepScriptAddresses();

// Vite reads this call as text, so the name must be written out.
import.meta.hot?.accept('virtual:spx-runtime/templates', hasPage ? pageUpdater() : () => {});
