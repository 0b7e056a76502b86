import { readAll } from './bytes';

/** A `Content-Encoding`, both ways. */
export interface Coding<Result> {
  decode(bytes: Uint8Array, limit: number): Result;
  encode(bytes: Uint8Array): Result;
}

type ZlibMethod = `${'gzip' | 'gunzip' | 'deflate' | 'inflate' | 'brotliCompress' | 'brotliDecompress'}Sync`;
type Zlib = Record<ZlibMethod, (bytes: Uint8Array, options: object) => Uint8Array> & {
  constants: { BROTLI_PARAM_QUALITY: number };
};

const IDENTITY: Coding<Uint8Array> = { decode: (bytes) => bytes, encode: (bytes) => bytes };
/** The default of 11 is meant for files, and takes a hundred times longer. */
const BROTLI_QUALITY = 4;
/** zlib refuses a limit that no buffer can reach, such as `Infinity`. */
const MAX_OUTPUT = 2 ** 30;

/** Undefined for a coding that this runtime lacks. */
export function findCoding(name: string): Coding<Uint8Array | Promise<Uint8Array>> | undefined {
  if (name !== 'gzip' && name !== 'deflate') return findSyncCoding(name);
  return {
    decode: (bytes, limit) => readAll(streamOf(bytes).pipeThrough(new DecompressionStream(name)), limit),
    encode: (bytes) => readAll(streamOf(bytes).pipeThrough(new CompressionStream(name))),
  };
}

/** The same, for a caller that cannot wait. */
export function findSyncCoding(name: string): Coding<Uint8Array> | undefined {
  if (name === 'identity') return IDENTITY;
  // Not an import, which would keep this entry from loading where Node's modules are missing.
  const runtime = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const zlib = runtime.process?.getBuiltinModule?.('node:zlib') as Zlib | undefined;
  if (!zlib) return;

  const coding = (decode: ZlibMethod, encode: ZlibMethod, options = {}): Coding<Uint8Array> => ({
    decode: (bytes, limit) => zlib[decode](bytes, { maxOutputLength: Math.min(limit, MAX_OUTPUT) }),
    encode: (bytes) => zlib[encode](bytes, options),
  });
  if (name === 'gzip') return coding('gunzipSync', 'gzipSync');
  if (name === 'deflate') return coding('inflateSync', 'deflateSync');
  if (name !== 'br') return;
  const params = { [zlib.constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY };
  return coding('brotliDecompressSync', 'brotliCompressSync', { params });
}

function streamOf(bytes: Uint8Array): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new Blob([bytes as BlobPart]).stream();
}
