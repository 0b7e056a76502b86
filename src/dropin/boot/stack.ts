const FILE = /(?:@|\bat |\()((?:blob:)?https?:\/\/\S+?|[^\s()@]+)(?: line .*)?:\d+:\d+/;
const EXTENSION = /^[a-z-]+-extension:/;

/** The lines of the error's stack that stand for calls, innermost first. */
export function framesOf({ stack = '' }: Error): string[] {
  return stack.split('\n').filter((line) => /:\d+:\d+|@$/.test(line));
}

/** The file of a frame. Code that is no part of the page, such as that of an extension or a test driver, has none. */
export function fileOf(frame = ''): string | undefined {
  const file = FILE.exec(frame)?.[1] ?? '';
  const isDriven = frame.includes('eval at') && !frame.includes('://');
  return !file || isDriven || EXTENSION.test(file) ? undefined : file;
}

/** The frames down to the root of the stack, which lies beyond the engine's usual limit. The first is our own. */
export function traceCall(): string[] {
  const errors = Error as { stackTraceLimit?: number };
  const limit = errors.stackTraceLimit;
  errors.stackTraceLimit = 100;
  const error = new Error();
  errors.stackTraceLimit = limit;
  return framesOf(error);
}
