/** One attempt to listen, as a transport sees it. */
export interface Line {
  readonly address: string;
  /** Ends the attempt. */
  readonly signal: AbortSignal;
  /** The most characters that a message may have. */
  readonly maxLength: number;
  /** What the server has said about reconnecting, and when it last sent anything. It outlives the attempt. */
  readonly memory: { lastId: string; retryMs: number; heardAt: number };
  /** `replays` says that what was missed since the last id is about to come. */
  onOpen(replays: boolean): void;
  /** The transport has reconnected by itself, and messages may have been missed. */
  onGap(): void;
  onMessage(html: string): void;
  onTooLarge(): void;
}

/** Listens until the line closes. It resolves to `stop` where the server asks not to be called again. */
export type Transport = (line: Line) => Promise<'stop' | void>;

/** A server keeps its messages only for so long, and has no way to say that it has dropped some. */
export const LONGEST_REPLAY_MS = 60_000;

/** The server answered, but not as it should. Unlike a failure of the network, this is worth a warning. */
export class BadAnswer extends Error {}
