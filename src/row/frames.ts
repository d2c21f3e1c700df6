// A batch is rows as Spark's shuffle frames them: a big-endian int32 size before each.

import { isBytes } from '../errors/brands.js';
import { corrupt, mismatch } from '../errors/failure.js';
import { checkRowSize } from '../kernel/scan.js';

export const FRAME_BYTES = 4;

/** Spark's readers also stop at this size. */
export const END_OF_ROWS = -1;

export function checkBytes(bytes: unknown): void {
  if (!isBytes(bytes)) throw mismatch('bytes in a Uint8Array', bytes, '');
}

/** The size that the frame at `at` declares, or END_OF_ROWS. The row itself may not have arrived yet. */
export function declaredSize(bytes: Uint8Array, at: number): number {
  const size = (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
  if (size < END_OF_ROWS) throw corrupt(`a frame declares a size of ${size}`);
  checkRowSize(size);
  return size;
}

/** The size of the row framed at `at` in a complete batch, or END_OF_ROWS where the batch ends. */
export function rowSizeAt(batch: Uint8Array, at: number): number {
  if (at === batch.length) return END_OF_ROWS;
  const left = batch.length - at - FRAME_BYTES;
  if (left < 0) throw corrupt('the batch is cut in the middle of a frame');
  const size = declaredSize(batch, at);
  if (size === END_OF_ROWS && left > 0) throw corrupt(`${left} bytes follow the end marker`);
  if (size > left) throw corrupt(`a frame declares ${size} bytes, but only ${left} follow`);
  return size;
}

export function countRows(rows: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < rows.length; count++) {
    const size = rowSizeAt(rows, at);
    if (size === END_OF_ROWS) throw corrupt('an end marker stands among the rows');
    at += FRAME_BYTES + size;
  }
  return count;
}
