import { checkOptions, checkValue, optionError } from '../../shared/options';

/** Does what `<spx-stream action="NAME">` asks for. The targets are those that it names, if any. */
export type CustomAction = (action: { element: Element; targets: Element[]; content: DocumentFragment }) => unknown;

export interface StreamsOptions {
  /** A message of more than this many million characters is refused. */
  maxMessage?: number;
  /** The site's own actions, by name. */
  actions?: Record<string, CustomAction>;
}

export function checkStreamsOptions(options: StreamsOptions): void {
  checkOptions(options, { maxMessage: 'number', actions: 'object' });
  if (options.maxMessage === 0) throw optionError('maxMessage', 'above 0');
  for (const [name, action] of Object.entries(options.actions ?? {})) checkValue(`actions.${name}`, action, 'function');
}
