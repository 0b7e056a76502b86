/** The options that the drop-in refuses: each page gets a whole new body and head, and finds the library in `window.spx`. */
export const FIXED_OPTIONS = ['fragments', 'targets', 'reuse', 'head', 'eval', 'global', 'globalThis', 'stream'];
