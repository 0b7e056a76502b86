const NUL = 0x00;
const ESCAPE = 0x1b;

export function concat(chunks: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

/** Whether bytes that look like markup are markup. Not so in UTF-16, with its zeros, or ISO-2022-JP, with its escapes. */
export function isAsciiSafe(bytes: Uint8Array): boolean {
  return !bytes.includes(NUL) && !bytes.includes(ESCAPE);
}

/** Text in which ASCII is right and each offset is a byte offset, whatever the charset. */
export function oneCharacterPerByte(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

/** All of a stream. It cancels the stream and rejects once there is more than `limit`, or the signal aborts. */
export async function readAll(
  stream: ReadableStream<Uint8Array>,
  limit = Infinity,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const reader = stream.getReader();
  const cancel = (): void => discard(reader);
  const chunks: Uint8Array[] = [];
  let size = 0;
  signal?.addEventListener('abort', cancel);
  try {
    signal?.throwIfAborted();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      if (size > limit) throw new RangeError(`The body is larger than ${limit} bytes`);
      chunks.push(next.value);
    }
    signal?.throwIfAborted();
    return concat(chunks);
  } finally {
    signal?.removeEventListener('abort', cancel);
    cancel();
  }
}

/** Cancels without waiting: one branch of a tee settles only when the other has been read or cancelled too. */
export function discard(stream: { cancel(): Promise<void> }): void {
  stream.cancel().catch(() => {});
}
