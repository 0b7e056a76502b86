import type { Feature } from '../../session';
import { checkOptions, optionError, rulesLike, withDefaults } from '../../shared/options';
import { sessionOf, type Session } from '../contract';
import { Connection } from './connection';
import { Inbox } from './inbox';
import { manifest } from './manifest';
import { watchOldCopies } from './old-copies';
import { takeReplies } from './replies';
import { watchSources } from './sources';

export interface StreamsOptions {
  /** A message of more than this many million characters is refused. */
  maxMessage?: number;
}

const DEFAULTS = { maxMessage: 2 };
const MILLION = 1_000_000;

/** Applies the messages that a server pushes to `spx-stream` elements, or sends in reply to a form. */
export function streamsWith(options: StreamsOptions): Feature {
  checkOptions(options, rulesLike(DEFAULTS));
  const { maxMessage } = withDefaults(DEFAULTS, options);
  if (!maxMessage) throw optionError('maxMessage', 'above 0');
  return { ...manifest, start: (kernel) => start(sessionOf(kernel), maxMessage * MILLION) };
}

export const streams = /* @__PURE__ */ streamsWith({});

function start(session: Session, maxLength: number): void {
  const inbox = new Inbox(session, maxLength);
  const connections = new Map<string, Connection>();
  const listenTo = (addresses: Set<string>): void => {
    for (const [address, connection] of connections) {
      if (addresses.has(address)) continue;
      connection.close();
      connections.delete(address);
    }
    for (const address of addresses) {
      if (!connections.has(address)) connections.set(address, new Connection(address, inbox, session));
    }
  };
  takeReplies(session, inbox);
  watchSources(session, listenTo);
  watchOldCopies(session, inbox, () => connections.forEach((connection) => connection.catchUp()));
  // Each line was opened with the last visitor's cookie.
  session.onReset(() => {
    const addresses = new Set(connections.keys());
    listenTo(new Set());
    listenTo(addresses);
  });
}
