/** One attempt to listen, as a transport sees it. */
export interface Line {
  readonly address: string;
  /** Ends the attempt. */
  readonly signal: AbortSignal;
  /** The most characters that a message may have. */
  readonly maxLength: number;
  /** What the server has said about reconnecting, and when it last sent anything. It outlives the attempt. */
  readonly memory: { lastId: string; retryMs: number; heardAt: number };
  onOpen(): void;
  onMessage(html: string): void;
  onTooLarge(): void;
}

/** Listens until the line closes. It resolves to `stop` where the server asks not to be called again. */
export type Transport = (line: Line) => Promise<'stop' | void>;

/** The server answered, but not as it should. Unlike a failure of the network, this is worth a warning. */
export class BadAnswer extends Error {}
