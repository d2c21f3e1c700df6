// Copies a few rows out of a column at rest, which spares loading all of it.

import type { DataType } from '../schema/data-type.js';
import { type Column, checkAttached, column, isNullAt, within } from './column.js';
import { bitmapBytes, widthOf } from './layout.js';

/** Picking one row in JavaScript costs about as much as loading this many. */
const ROWS_PER_PICK = 128;

/** Undefined unless the rows are few, and the column holds codes or values of a fixed width. */
export function pick(type: DataType, source: Column, rows: Int32Array): Column | undefined {
  const { start = 0, length, validity, dictionary } = source;
  const width = dictionary?.codeWidth ?? widthOf(type);
  if (width === 0 || rows.length * ROWS_PER_PICK > length) return undefined;
  checkAttached(type, source);
  const all = within(source.values, start * width, length * width);
  const values = new Uint8Array(rows.length * width);
  for (let index = 0; index < rows.length; index++) {
    for (let byte = 0; byte < width; byte++) values[index * width + byte] = all[rows[index]! * width + byte]!;
  }
  return column(rows.length, { values, dictionary, validity: validity && pickValidity(source, rows) });
}

function pickValidity(source: Column, rows: Int32Array): Uint8Array {
  within(source.validity!, 0, Math.ceil(((source.start ?? 0) + source.length) / 8));
  const bits = new Uint8Array(bitmapBytes(rows.length));
  for (let index = 0; index < rows.length; index++)
    if (!isNullAt(source, rows[index]!)) bits[index >> 3]! |= 1 << (index & 7);
  return bits;
}
