/** Console output, filtered by the `logLevel` option. */
export interface Log {
  error(message: string, ...details: unknown[]): void;
  /** Given an element, the same message about it is logged only once. */
  warn(message: string, element?: Element): void;
  /** @internal The warnings about this element so far, for a plugin that has started later than the components. */
  warningsOf?(element: Element): string[] | undefined;
  info(message: string, ...details: unknown[]): void;
  debug(message: string, ...details: unknown[]): void;
}

/** Writes each message as it comes. */
export function createPlainLog(logLevel: number): Log {
  const writers = (['error', 'warn', 'info', 'debug'] as const).map((method, level) => [
    method,
    (message: string, ...details: unknown[]): void => {
      if (level <= logLevel) console[method](`spx: ${message}`, ...details);
    },
  ]);
  return Object.fromEntries(writers);
}

export function createLog(logLevel: number): Log {
  const warned = new WeakMap<Element, string[]>();
  const plain = createPlainLog(logLevel);
  const { warn } = plain;
  return {
    ...plain,
    warningsOf: (element) => warned.get(element),
    warn(message, element): void {
      if (!element) {
        warn(message);
        return;
      }
      const said = warned.get(element) ?? [];
      if (said.includes(message)) return;
      warned.set(element, [...said, message]);
      warn(`${describe(element)} ${message}`, element);
    },
  };
}

/** Names an element in a message: `<a#next>`. */
export function describe(element: Element): string {
  const id = element.getAttribute('id');
  return id ? `<${element.localName}#${id}>` : `<${element.localName}>`;
}
