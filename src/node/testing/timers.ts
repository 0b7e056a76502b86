/** Taken on import, before a test can install fake timers that would never run it. */
export const realSetTimeout = setTimeout;
