// What the plugin and its client agree on.

/** The module that runs in the page. */
export const CLIENT = 'virtual:spx-runtime/client';

/** The `<meta>` whose content changes with the page's inline modules. */
export const INLINE_MODULES = 'spx-inline-modules';
