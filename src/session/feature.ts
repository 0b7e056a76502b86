import type { Boot, Library } from './boot';
import type { Declaration } from './declaration';
import type { Kernel } from './kernel';

/** What a feature says of itself before its code has come. `Config` is its options, and `Api` what it adds to `spx`. */
export interface Manifest<
  Config extends object = object,
  Api extends object = object,
  Early = unknown,
> extends Declaration<Config> {
  /** Members of `spx` that need neither a session nor the code. */
  api?(library: Library): Api;
  /** The part that cannot wait. It runs within `spx()`, and `start` gets what it returns. */
  begin?(boot: Boot, config: Config): Early;
}

/** A part of the library that can be left out. */
export interface Feature<Config extends object = object, Api extends object = object, Early = unknown> extends Manifest<
  Config,
  Api,
  Early
> {
  /**
   * Runs once in each session, after the DOM is ready. What it sets up outside the kernel must end with `kernel.signal`.
   * It must call `kernel.use` and `kernel.tap` before it returns, as that gives them the feature's place in the list.
   */
  start?(kernel: Kernel, config: Config, early: Early): object | void;
}

/** Joins a manifest and its code. */
export function defineFeature<Config extends object, Api extends object, Early>(
  manifest: Manifest<Config, Api, Early>,
  start: Feature<Config, Api, Early>['start'],
): Feature<Config, Api, Early> {
  return { ...manifest, start };
}
