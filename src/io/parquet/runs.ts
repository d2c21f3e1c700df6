// hyparquet expands a run of levels or indexes to whatever length it declares, so one damaged byte could fill the
// heap. These checks walk the runs of a page first.

import type { Encoding } from 'hyparquet';
import { corrupt } from '../../errors/failure.js';
import { viewOf } from '../../row/bytes.js';
import type { Leaf } from './tree.js';

/** Writers round the last run of a page up, to a group of 8 or to a block of their own. */
const SLACK_VALUES = 1024;

const LENGTH_BYTES = 4;

const bitWidthOf = (highest: number): number => 32 - Math.clz32(highest);

/** The runs of Parquet's hybrid encoding, which should give `count` values at most. */
function checkRuns(bytes: Uint8Array, bitWidth: number, count: number, isExact: boolean): void {
  let seen = 0;
  for (let at = 0; seen < count && at < bytes.length;) {
    let header = 0;
    let scale = 1;
    do {
      header += (bytes[at]! & 0x7f) * scale;
      scale *= 0x80;
    } while (bytes[at++]! >= 0x80);
    const [length, isPacked] = [Math.floor(header / 2), header % 2 === 1];
    seen += isPacked ? 8 * length : length;
    at += isPacked ? length * bitWidth : Math.ceil(bitWidth / 8);
  }
  if (!(seen <= count + SLACK_VALUES) || (isExact && seen < count))
    throw corrupt('the runs of a page do not add up to its values');
}

/**
 * `page` is decompressed. `levelBytes` has the sizes of the repetition and definition levels in a page of version
 * 2; in version 1 each size stands before its levels.
 */
export function checkPage(
  page: Uint8Array,
  leaf: Leaf,
  encoding: Encoding,
  count: number,
  levelBytes?: readonly number[],
): void {
  let at = 0;
  [leaf.repetition, leaf.definition].forEach((highest, index) => {
    const isPrefixed = levelBytes === undefined && highest > 0;
    const size = isPrefixed ? viewOf(page).getUint32(at, true) : (levelBytes?.[index] ?? 0);
    if (isPrefixed) at += LENGTH_BYTES;
    if (highest > 0) checkRuns(page.subarray(at, at + size), bitWidthOf(highest), count, true);
    at += size;
  });
  if (encoding !== 'RLE' && !encoding.endsWith('_DICTIONARY')) return;
  const isBoolean = levelBytes ? encoding === 'RLE' : leaf.ancestry.at(-1)!.element.type === 'BOOLEAN';
  if (isBoolean) checkRuns(page.subarray(at + LENGTH_BYTES), 1, count, false);
  else checkRuns(page.subarray(at + 1), page[at] ?? 0, count, false);
}
