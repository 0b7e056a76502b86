import type { Plugin } from '../boot/api';

/** Frames work by their directives alone. This has their code come at the start, whatever the first page holds. */
export function frames(): Plugin {
  return Object.assign(() => {}, { feature: { name: 'frames', isWanted: () => true } });
}

export default frames;
