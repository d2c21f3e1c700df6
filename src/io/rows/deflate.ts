// Deflate in a zlib wrapper, by Node's zlib or else by the Web's compression streams.

import { corrupt } from '../../errors/failure.js';
import { concat } from '../../row/bytes.js';
import { chunksOfStream } from '../bytes/input.js';
import { optionalModule } from '../bytes/node.js';

/** A browser inflates all of a chunk at once, up to a thousandfold, so it gets small ones. */
const FEED_BYTES = 16 * 1024;

export async function deflate(raw: Uint8Array): Promise<Uint8Array> {
  return optionalModule('zlib')?.deflateSync(raw) ?? through(new CompressionStream('deflate'), raw, Infinity);
}

/** Stops as soon as the result passes `rawLength`. */
export async function inflate(stored: Uint8Array, rawLength: number): Promise<Uint8Array> {
  let raw: Uint8Array | undefined;
  try {
    raw =
      inflateInNode(stored, rawLength) ??
      (await through(new DecompressionStream('deflate'), stored, rawLength));
  } catch {
    // Reported below, in the same words on every host.
  }
  if (raw?.length !== rawLength)
    throw corrupt(`the payload does not inflate to the ${rawLength} bytes that it declares`);
  return raw;
}

function inflateInNode(stored: Uint8Array, rawLength: number): Uint8Array | undefined {
  const zlib = optionalModule('zlib');
  if (zlib === undefined) return undefined;
  const result: unknown = zlib.inflateSync(stored, { maxOutputLength: rawLength + 1, info: true });
  const { buffer, engine } = result as { buffer: Uint8Array; engine: { bytesWritten: number } };
  if (engine.bytesWritten < stored.length) throw new RangeError('bytes follow the zlib stream');
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

async function through(codec: GenericTransformStream, bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  let fed = 0;
  const feed = new ReadableStream<Uint8Array>({
    pull(controller) {
      if (fed >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(fed, (fed += FEED_BYTES)));
    },
  });
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of chunksOfStream(feed.pipeThrough<Uint8Array>(codec))) {
    size += part.length;
    if (size > limit) throw new RangeError('the result is too long');
    parts.push(part);
  }
  return concat(parts);
}
