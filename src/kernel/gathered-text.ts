// Makes strings of the text that a scan gathered. Each native call is dear, so one string is made of a whole block,
// and values are sliced from it.

import type { Workspace } from './workspace.js';

/** A kept slice pins its whole block, so blocks stay small. */
export const TEXT_BLOCK_UNITS = 8 * 1024;

const PIECE_UNITS = 16;

export const getText = (space: Workspace, slot: number): string =>
  textBetween(space, space.view.getInt32(slot, true), space.view.getInt32(slot + 4, true));

export function textBetween(space: Workspace, start: number, end: number): string {
  if (end > space.blockEnd) loadBlock(space, start, end);
  return space.block.slice(start - space.blockStart, end - space.blockStart);
}

/** Strings are read in the order in which they were gathered, so a block never has to reach back. */
function loadBlock(space: Workspace, start: number, needed: number): void {
  const { textAt, scanned, text } = space;
  const isWide = (scanned & 1) === 1;
  const left = (scanned >> 1) - start;
  space.blockStart = start;
  if (left <= text.fewUnits) return loadPieces(space, start, needed, isWide);
  const end = Math.max(needed, start + Math.min(left, TEXT_BLOCK_UNITS));
  space.block = isWide
    ? text.readWide(textAt + 2 * start, textAt + 2 * end)
    : text.readNarrow(textAt + start, textAt + end);
  space.blockEnd = end;
}

function loadPieces(space: Workspace, start: number, needed: number, isWide: boolean): void {
  const units = isWide ? space.units : space.bytes;
  const first = isWide ? space.textAt >> 1 : space.textAt;
  let block = pieceAt(units, first + start);
  let end = start + PIECE_UNITS;
  for (; end < needed; end += PIECE_UNITS) block += pieceAt(units, first + end);
  space.block = block;
  space.blockEnd = end;
}

/** It may run past the text, where no slice reaches. Spreading a list would take twice as long. */
// prettier-ignore
const pieceAt = (units: Uint8Array | Uint16Array, at: number): string => String.fromCharCode(
  units[at]!, units[at + 1]!, units[at + 2]!, units[at + 3]!,
  units[at + 4]!, units[at + 5]!, units[at + 6]!, units[at + 7]!,
  units[at + 8]!, units[at + 9]!, units[at + 10]!, units[at + 11]!,
  units[at + 12]!, units[at + 13]!, units[at + 14]!, units[at + 15]!,
);
