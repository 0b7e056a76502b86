/** Fired on the window when a dev server has run a module again. The development build cancels it to take it on. */
export const HOT_UPDATE = 'spx:hot-update';

export type Exports = Record<string, unknown>;

export interface HotUpdate {
  before: Exports;
  after: Exports;
}
