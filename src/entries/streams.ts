import type { Plugin } from '../boot/api';
import { manifest } from '../features/streams/manifest';
import { checkStreamsOptions, type StreamsOptions } from '../features/streams/options';

export type { CustomAction, StreamsOptions } from '../features/streams/options';

/** Streams work by their directives alone. This carries their options, and lets any form be answered with a message. */
export function streams(options: StreamsOptions = {}): Plugin {
  checkStreamsOptions(options);
  // It brings its own code, which a build from `createSpx` may lack.
  const load = async (): Promise<object> => ({ streams: (await import('../features/streams')).streamsWith(options) });
  return Object.assign(() => {}, { feature: { ...manifest, load, isWanted: () => true } });
}

export default streams;
