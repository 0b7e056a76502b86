// The command line of the random walk.
import { parseArgs } from 'node:util';
import { installChromium, installPackages, stop } from '../../scripts/install.js';

const engines = ['chromium', 'firefox', 'webkit'];

/** Reads the options named in `defaults`, and `--engine`. One whose default is a number must be a whole number. */
export function readArguments(usage, defaults) {
  const options = Object.fromEntries(['engine', ...Object.keys(defaults)].map((name) => [name, { type: 'string' }]));
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    for (const [name, value] of Object.entries(values)) {
      if (typeof defaults[name] !== 'number') continue;
      if (!/^\d+$/.test(value)) throw new Error(`--${name} takes a whole number, not "${value}".`);
      values[name] = Number(value);
    }
    if (values.engine && !engines.includes(values.engine)) throw new Error(`--engine is one of ${engines.join(', ')}.`);
    return { engine: 'chromium', ...defaults, ...values, positionals };
  } catch (error) {
    stop(`${error.message}\nUsage: ${usage}`);
  }
}

export async function withEngine(name, walk) {
  installPackages();
  if (name === 'chromium') installChromium();
  // Loaded late, because it needs the packages.
  const { launchEngine } = await import('../../tests/support/stage.js');
  const engine = await launchEngine(name);
  return walk(engine)
    .finally(() => engine.close())
    .catch((error) => stop(error.message));
}
