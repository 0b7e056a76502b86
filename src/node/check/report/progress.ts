import type { WriteStream } from 'node:tty';
import type { OnProgress } from '../check';
import { printable } from './escape';

export interface Progress {
  show: OnProgress;
  clear(): void;
}

/** A terminal gets one line that changes, and a log one line for each step. */
export function createProgress(stream: WriteStream): Progress {
  const clear = (): void => {
    if (!stream.isTTY) return;
    stream.cursorTo(0);
    stream.clearLine(0);
  };
  const show: OnProgress = (run, { action, url }, count, total) => {
    const { pathname, search } = new URL(url);
    const line = printable(`${run}, step ${count}${total ? ` of ${total}` : ''}: ${action} ${pathname}${search}`);
    clear();
    stream.write(stream.isTTY ? line.slice(0, stream.columns - 1) : `${line}\n`);
  };
  return { show, clear };
}
