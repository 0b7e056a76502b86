import { readAll } from './bytes';

/** A `Content-Encoding`, both ways. */
export interface Coding {
  decode(bytes: Uint8Array, limit: number): Promise<Uint8Array>;
  encode(bytes: Uint8Array): Promise<Uint8Array>;
}

type ZlibMethod = (bytes: Uint8Array, options: object, done: (error: Error | null, result: Uint8Array) => void) => void;

interface Zlib {
  brotliCompress: ZlibMethod;
  brotliDecompress: ZlibMethod;
  constants: { BROTLI_PARAM_QUALITY: number };
}

/** The default of 11 is meant for files, and takes a hundred times longer. */
const BROTLI_QUALITY = 4;
/** zlib refuses a limit that no buffer can reach, such as `Infinity`. */
const MAX_OUTPUT = 2 ** 30;

/** Undefined for a coding that this runtime lacks. */
export function findCoding(name: string): Coding | undefined {
  if (name === 'br') return brotli();
  if (name !== 'gzip' && name !== 'deflate') return;
  const stream = (bytes: Uint8Array): ReadableStream<Uint8Array<ArrayBuffer>> => new Response(bytes as BodyInit).body!;
  return {
    decode: (bytes, limit) => readAll(stream(bytes).pipeThrough(new DecompressionStream(name)), limit),
    encode: (bytes) => readAll(stream(bytes).pipeThrough(new CompressionStream(name))),
  };
}

function brotli(): Coding | undefined {
  // Not an import, which would keep this entry from loading where Node's modules are missing.
  const runtime = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const zlib = runtime.process?.getBuiltinModule?.('node:zlib') as Zlib | undefined;
  if (!zlib) return;
  const run = (method: ZlibMethod, bytes: Uint8Array, options: object): Promise<Uint8Array> =>
    new Promise((resolve, reject) =>
      method(bytes, options, (error, result) => (error ? reject(error) : resolve(result))),
    );
  const params = { [zlib.constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY };
  return {
    decode: (bytes, limit) => run(zlib.brotliDecompress, bytes, { maxOutputLength: Math.min(limit, MAX_OUTPUT) }),
    encode: (bytes) => run(zlib.brotliCompress, bytes, { params }),
  };
}
