import type { Plugin, Session } from './api';
import type { Feature, Library } from './session/feature';
import { Kernel, type KernelParts } from './session/kernel';
import { createMethods } from './session/methods';
import { finishStart, startKernel } from './session/start';
import { checkName } from './shared/options';
import { navigationTiming, onAbort } from './shared/timing';

const PLUGIN_STEPS = ['navigate', 'load', 'request', 'commit'];

interface Parts extends Pick<KernelParts, 'config' | 'hooks' | 'Directives'> {
  features: Feature[];
  plugins: Plugin[];
  library: Library;
  /** Whether a session has run in this document before. */
  hasRun: boolean;
}

export interface Connection {
  kernel: Kernel;
  session: Session;
  started: Promise<Session>;
  disconnect(): void;
}

/** Starts a kernel and its features now, and the plugins once the DOM is ready. */
export function connect({ features, plugins, library, hasRun, ...parts }: Parts): Connection {
  const controller = new AbortController();
  const loadType = navigationTiming()?.type;
  const isResumed = !hasRun && (loadType === 'reload' || loadType === 'back_forward');
  const { parser } = library;
  const kernel = new Kernel({ ...parts, parser, signal: controller.signal, isReturn: hasRun || isResumed });
  const session = createSession(kernel);

  startKernel(kernel);
  try {
    for (const feature of features) {
      const members = feature.start?.(kernel, kernel.config, library) ?? {};
      // Unlike `Object.assign`, this keeps getters.
      Object.defineProperties(session, Object.getOwnPropertyDescriptors(members));
    }
  } catch (error) {
    controller.abort();
    throw error;
  }
  kernel.tap('ready', () => {
    warnOfClasses(kernel);
    for (const plugin of plugins) startPlugin(plugin, session);
    finishStart(kernel, isResumed);
  });
  return { kernel, session, started: kernel.ready.then(() => session), disconnect: () => controller.abort() };
}

/** The kernel as plugins see it. The features add the other members. */
function createSession(kernel: Kernel): Session {
  const { config, signal, directives, log, cache, hooks } = kernel;
  const members: Partial<Session> = {
    ...createMethods(kernel),
    config: config as Session['config'],
    signal,
    directives,
    log,
    components: [],
    get page() {
      return kernel.shown.page;
    },
    get usage() {
      return { pages: cache.copies.length, size: cache.size };
    },
    on: (name, listener) => hooks.on(name, listener, signal),
    use(step, middleware) {
      checkName(step, PLUGIN_STEPS);
      return kernel.use(step, middleware as never);
    },
    morphWith(engine) {
      kernel.engines.unshift(engine);
    },
    parse: (html) => kernel.parser.document(html),
    claim: (event, work) => kernel.defaultActions.claim(event, work),
  };
  return members as Session;
}

/** `fragments` takes ids, so `.name` stands for an id that starts with a dot. */
function warnOfClasses({ config, log }: Kernel): void {
  const mistaken = config.fragments.find((each) => each.startsWith('#\\.') && !document.querySelector(each));
  if (mistaken) log.warn(`option "fragments" takes ids: put "${mistaken.slice(2)}" in "targets"`);
}

function startPlugin(plugin: Plugin, session: Session): void {
  const attempt = (work: () => unknown): unknown => {
    try {
      return work();
    } catch (error) {
      session.log.error('a plugin threw', error);
      return undefined;
    }
  };
  const cleanUp = attempt(() => plugin(session));
  if (typeof cleanUp === 'function') onAbort(session.signal, () => attempt(cleanUp as () => void));
}
