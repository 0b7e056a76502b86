import type { Matcher } from './match';
import type { Guard, Handler, Params } from './types';

export interface Route {
  kind: 'route' | 'use' | 'notFound' | 'view' | 'controller';
  match: Matcher;
  handlers: Handler[];
}

export interface Exit {
  match: Matcher;
  guard: Guard;
  /** Set while a question that has timed out is still unanswered. */
  isStuck: boolean;
}

/** What a router knows with or without a session. */
export interface Table {
  readonly routes: Set<Route>;
  readonly exits: Set<Exit>;
  /** The pages that are never taken from a cache. */
  readonly uncached: Set<Matcher>;
  isStopped: boolean;
}

export interface Layer {
  kind: Route['kind'];
  handler: Handler;
  params: Params;
}

/** The handlers for a path, in the order in which they were added, and those for `notFound` last. */
export function layersFor({ routes }: Table, path: string, classes?: string[]): Layer[] {
  const layers = [...routes].flatMap(({ kind, match, handlers }) => {
    const params = match(path, classes);
    return params ? handlers.map((handler) => ({ kind, handler, params })) : [];
  });
  const usual = layers.filter(({ kind }) => kind !== 'notFound');
  const isFound = usual.some(({ kind }) => kind !== 'use');
  return isFound ? usual : [...usual, ...layers.filter(({ kind }) => kind === 'notFound')];
}
