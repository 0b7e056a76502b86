import type { Feature, Kernel, Manifest } from '../session';
import { all } from '../shared/dom';
import { splitAtCommas } from '../shared/lists';

/** Where `spx-runtime/core` exports a feature under another name. */
const IMPORTS: Record<string, string> = { earlyDisplay: 'streaming', frames: 'framing' };

/** For a built-in feature that a build leaves out: one that only says what to import. */
export function standInFor(manifest: Manifest): Feature {
  const { name, defaults = {}, methods = [], sessionMethods = [], visitOptions = {} } = manifest;
  const cure = `needs a feature: import { ${IMPORTS[name] ?? name} } from 'spx-runtime/core' and give it to createSpx`;
  const options = Object.keys(defaults);
  const refuse = (what: string): never => {
    throw new TypeError(`spx: ${what} ${cure}`);
  };
  const refusing = (members: readonly string[]): object =>
    recordOf(
      members,
      (member) =>
        function () {
          refuse(`spx.${member}`);
        },
    );
  return {
    name,
    methods,
    sessionMethods,
    visitOptions,
    defaults: recordOf(options, () => undefined),
    rules: recordOf(options, () => ''),
    api: (library) => refusing([...methods, ...Object.keys(manifest.api?.(library) ?? {})]),
    start(kernel, config) {
      const warn = warnOnce(kernel, cure);
      // Switching off what is not there asks for nothing.
      for (const option of options) if (Reflect.get(config, option)) warn(`option "${option}"`);
      if (name === 'update' && kernel.config.cache === 'stale') warn(`option "cache: 'stale'"`);
      kernel.use('navigate', (intent, next) => {
        const used = Object.keys(visitOptions).find((each) => each in intent.options);
        return used ? refuse(`option "${used}"`) : next();
      });
      watchPages(kernel, manifest, warn);
      return refusing([...methods, ...sessionMethods]);
    },
  };
}

function watchPages(kernel: Kernel, { signs = '', header }: Manifest, warn: (what: string) => void): void {
  const { directives } = kernel;
  kernel.tap('scan', () => {
    for (const sign of splitAtCommas(signs)) {
      const [, directive] = /^\w*\[spx-([\w-]+)/.exec(sign) ?? [];
      if (!directive) continue;
      const isUsed = all(document, directives.rewrite(sign)).some((element) => directives.isOn(element, directive));
      if (isUsed) warn(directives.name(directive));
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

function recordOf<T>(names: readonly string[], valueOf: (name: string) => T): Record<string, T> {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)]));
}
