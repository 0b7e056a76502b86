import type { Plugin } from '../boot/api';
import { streamsWith, type StreamsOptions } from '../features/streams';

export type { StreamsOptions };

/** Streams work by their directives alone. This carries their options, and lets any form be answered with a message. */
export function streams(options: StreamsOptions = {}): Plugin {
  return Object.assign(() => {}, { feature: { ...streamsWith(options), load: undefined } });
}

export default streams;
