import type { Session } from '../../entries';
import { checkOptions, type Rule, type Rules } from '../../shared/options';
import { hrefOf } from './address';
import { control } from './controller';
import { compile } from './match';
import { Routing } from './routing';
import type { Route, Table } from './table';
import type { Controller, Guard, Handler, Pattern, Router, RouterOptions, RouteVisitOptions } from './types';
import { keepOutOfCache } from './uncached';

export type * from './types';

const BOOLEAN: Rule = { accepts: 'boolean', wanted: 'a boolean' };
const OPTION_RULES: Rules = { base: 'string', strict: BOOLEAN, caseSensitive: BOOLEAN, hash: BOOLEAN, decode: BOOLEAN };
const CONTROLLER_RULES: Rules = { request: 'function', response: 'function', error: 'function' };
const EVERY_PATH = /^/;

type Remove = () => void;
type TableMethods = Pick<Router, 'route' | 'use' | 'notFound' | 'view' | 'controller' | 'exit' | 'noCache'>;

/** Makes a router, which is also the plugin to pass to `spx`. */
export function router(options: RouterOptions = {}): Router {
  checkOptions(options, OPTION_RULES, 'router');
  const table: Table = { routes: new Set(), exits: new Set(), uncached: new Set(), isStopped: false };
  let routing: Routing | undefined;

  const plugin = (session: Session): (() => void) => {
    routing = new Routing(session, table, options);
    keepOutOfCache(session, table, options);
    return () => {
      routing = undefined;
    };
  };
  const running = (): Routing => {
    if (!routing) throw new Error('router: pass the router to spx({ plugins }) and wait for the start');
    return routing;
  };

  return Object.assign(plugin, tableMethods(table, options), {
    href: (path: string) => hrefOf(path, options),
    visit: async (to: string | URL, given: RouteVisitOptions = {}) => running().visit(to, given),
    back: (fallback: string | URL = '/') => running().back(fallback),
    stop(): void {
      table.isStopped = true;
    },
    start(): void {
      if (!table.isStopped) return;
      table.isStopped = false;
      void routing?.arrive('initial');
    },
  });
}

export default router;

function tableMethods(table: Table, options: RouterOptions): TableMethods {
  const addRoute = (kind: Route['kind'], pattern: Pattern, handlers: Handler[]): Remove => {
    const match = compile(pattern, options);
    checkHandlers(handlers);
    return add(table.routes, { kind, match, handlers });
  };
  return {
    route: (pattern: Pattern, ...handlers: Handler[]) => addRoute('route', pattern, handlers),
    use: (...handlers: Handler[]) => addRoute('use', EVERY_PATH, handlers),
    notFound: (...handlers: Handler[]) => addRoute('notFound', EVERY_PATH, handlers),
    view(pattern: Pattern, draw: (context: unknown) => unknown): Remove {
      checkHandlers([draw]);
      return addRoute('view', pattern, [(context) => context.render(() => draw(context))]);
    },
    controller(pattern: Pattern, controller: Controller): Remove {
      checkOptions(controller, CONTROLLER_RULES, 'router');
      return addRoute('controller', pattern, [control(controller)]);
    },
    noCache: (pattern: Pattern) => add(table.uncached, compile(pattern, options)),
    exit(pattern: Pattern, guard: Guard): Remove {
      const match = compile(pattern, options);
      checkHandlers([guard]);
      return add(table.exits, { match, guard, isStuck: false });
    },
  } as TableMethods;
}

function checkHandlers(handlers: unknown[]): void {
  const areValid = handlers.length > 0 && handlers.every((handler) => typeof handler === 'function');
  if (!areValid) throw new TypeError('router: a handler must be a function');
}

function add<Item>(items: Set<Item>, item: Item): Remove {
  items.add(item);
  return () => {
    items.delete(item);
  };
}
