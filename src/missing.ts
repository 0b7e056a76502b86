import type { Feature } from './session/feature';
import type { Kernel } from './session/kernel';
import { matches } from './shared/dom';

/** What shows that a site counts on a feature. Each is a list of names, with spaces between them. */
export interface Signs {
  options?: string;
  /** One value of an option of the kernel, as in `cache=stale`. */
  value?: string;
  visitOptions?: string;
  members?: string;
  /** A directive may come with its value, as in `cache=update`. */
  directives?: string;
  /** A selector for the elements on which the directives count, where that is not all. */
  on?: string;
  /** A reply header that only the feature can honour. The browser loads such a page. */
  header?: string;
}

/** The built-in features by the name of their import. A feature needs no row to work. */
export const SIGNS: Record<string, Signs> = {
  activeLinks: { options: 'activeClass' },
  append: {
    visitOptions: 'append prepend',
    directives: 'append prepend intersect=append intersect=prepend intersect=replace',
  },
  capture: { members: 'capture', directives: 'cache=update' },
  components: { options: 'components', members: 'Component register component live', directives: 'component' },
  controls: { directives: 'hydrate cache', on: 'button[type=button i],input,select,textarea' },
  csp: { header: 'Content-Security-Policy' },
  deployment: { directives: 'track=reload' },
  dom: { members: 'dom uuid' },
  forms: {
    options: 'forms formSelector maxDownload',
    visitOptions: 'method body',
    members: 'form',
    directives: 'form',
  },
  framing: { visitOptions: 'frame' },
  http: { members: 'http' },
  intersect: { options: 'intersect', directives: 'intersect' },
  lookahead: { options: 'prefetchAssets speculate' },
  patch: { members: 'patch' },
  persist: { directives: 'cache=restore' },
  prefetch: {
    options: 'hover prefetch preload reverse manual observe',
    members: 'prefetch observe',
    directives: 'hover',
  },
  progress: { options: 'progress', visitOptions: 'progress', directives: 'progress' },
  proximity: { options: 'proximity', directives: 'proximity' },
  restore: { directives: 'scroll-keep' },
  streaming: { options: 'stream' },
  targetError: { visitOptions: 'targetError', directives: 'target-error=false' },
  unsaved: { directives: 'unsaved' },
  upload: { directives: 'upload' },
  update: { value: 'cache=stale', visitOptions: 'hydrate', members: 'reload hydrate', directives: 'hydrate sync' },
};

/** For each built-in feature that is not among these, one that only says what to import. */
export function standInsFor(features: Feature[]): Feature[] {
  const missing = Object.entries(SIGNS).filter(([name]) => !features.some((feature) => feature.name === name));
  return missing.map(([name, signs]) => standIn(name, signs));
}

function standIn(name: string, signs: Signs): Feature<Record<string, unknown>> {
  const cure = `needs a feature: import { ${name} } from 'spx-runtime/core' and give it to createSpx`;
  const options = namesIn(signs.options);
  const refuse = (what: string): never => {
    throw new TypeError(`spx: ${what} ${cure}`);
  };
  const members = recordOf(
    namesIn(signs.members),
    (member) =>
      function () {
        refuse(`spx.${member}`);
      },
  );
  return {
    name,
    defaults: recordOf(options, () => undefined),
    rules: recordOf(options, () => ''),
    api: () => members,
    start(kernel, config) {
      const warn = warnOnce(kernel, cure);
      // Switching off what is not there asks for nothing.
      for (const option of options) if (config[option]) warn(`option "${option}"`);
      const [option = '', value] = signs.value?.split('=') ?? [];
      if (value && config[option] === value) warn(`option "${option}: '${value}'"`);
      kernel.tap('options', (given) => {
        const used = namesIn(signs.visitOptions).find((each) => each in given);
        if (used) refuse(`option "${used}"`);
      });
      watchPages(kernel, signs, warn);
      return members;
    },
  };
}

function watchPages(
  kernel: Kernel,
  { directives: written, on = '*', header }: Signs,
  warn: (what: string) => void,
): void {
  const { directives } = kernel;
  kernel.tap('scan', () => {
    for (const each of namesIn(written)) {
      const [directive = each, value] = each.split('=');
      const isUsed = directives
        .all(document, directive, value)
        .some((element) => matches(element, on) && directives.isOn(element, directive));
      if (isUsed) warn(directives.name(each));
    }
  });
  kernel.tap('check', (_visit, incoming) => {
    if (!header) return;
    const hasHeader =
      incoming.reply.headers.has(header) || incoming.document.querySelector(`[http-equiv="${header}" i]`);
    if (!hasHeader) return;
    warn(header);
    incoming.needFullLoad(`the reply has ${header}`);
  });
}

function warnOnce({ log }: Kernel, cure: string): (what: string) => void {
  let hasWarned = false;
  return (what) => {
    if (!hasWarned) log.warn(`${what} ${cure}`);
    hasWarned = true;
  };
}

function namesIn(list?: string): string[] {
  return list?.split(' ') ?? [];
}

function recordOf<T>(names: string[], valueOf: (name: string) => T): Record<string, T> {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)]));
}
