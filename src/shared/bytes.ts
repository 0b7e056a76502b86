/** A `Blob` could do this too, but reading it back would cost a task. */
export function concatenate(chunks: Uint8Array[], size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** WebKit ends a body that breaks off as if it were whole. */
export function checkWhole({ headers }: Response, size: number): void {
  if (size && !headers.has('content-encoding') && size < Number(headers.get('content-length'))) {
    throw new TypeError('the reply broke off');
  }
}
