// Validates a private copy of untrusted rows and rewrites its pointers. `src/kernel/scan.ts` describes the result.
// Payloads must come in order and never overlap. That makes rewriting in place safe, and keeps a small
// input from decoding to a huge value.

import { Fault, Kind, Refusal, UuidText } from '../../src/kernel/contract';
import { widenInPlace } from './decimal';
import { refuse, within } from './fault';
import { fromUtf8, narrow, resetWidestUnit, widestUnit } from './from-utf8';
import {
  FRAME_BYTES,
  RESERVED_BYTES,
  WORD_BYTES,
  elementsOffset,
  highHalf,
  isNull,
  lowHalf,
  padded,
  storePair,
} from './layout';
import { ArrayShape, MapShape, Shape, StructShape, isPointer, isReserved } from './shape';
import { printUuid } from './uuid';

let textStart: usize = 0;
let textEnd: usize = 0;

@inline
function beginText(text: usize): void {
  textStart = text;
  textEnd = text;
  resetWidestUnit();
}

/** Returns twice the number of units, plus one if they are still two bytes each. */
@inline
function finishText(narrowBelow: u32): i32 {
  const bytes = textEnd - textStart;
  if (widestUnit >= narrowBelow) return (<i32>bytes) | 1;
  narrow(textStart, bytes >> 1);
  return <i32>bytes;
}

/** Scans one payload, as if `slot` pointed at it. */
export function scanValue(
  shape: Shape,
  at: usize,
  size: usize,
  slot: usize,
  text: usize,
  narrowBelow: u32,
): i32 {
  beginText(text);
  const isValid =
    shape.kind == Kind.Struct
      ? scanStruct(changetype<StructShape>(shape), at, size, slot)
      : scanPayload(shape, at, size, slot);
  return isValid ? finishText(narrowBelow) : Refusal.Corrupt;
}

/**
 * Scans the whole frames between `frame` and `end`. At `table` it leaves the number of bytes that they take
 * and the number of rows, and then the address of each row.
 */
export function scanBatch(
  shape: StructShape,
  frame: usize,
  end: usize,
  table: usize,
  text: usize,
  narrowBelow: u32,
): i32 {
  beginText(text);
  const start = frame;
  let count: usize = 0;
  while (end - frame >= FRAME_BYTES) {
    const row = frame + FRAME_BYTES;
    const size = <usize>bswap(load<u32>(frame));
    if (size > end - row) break;
    if (!inline.always(scanStruct(shape, row, size, table + WORD_BYTES + count * 4))) {
      within(count);
      return Refusal.Corrupt;
    }
    frame = row + size;
    count++;
  }
  storePair(table, frame - start, count);
  return finishText(narrowBelow);
}

@inline
function fits(offset: usize, size: usize, earliest: usize, total: usize): bool {
  return offset % WORD_BYTES == 0 && offset >= earliest && offset <= total && size <= total - offset;
}

function scanStruct(shape: StructShape, row: usize, total: usize, rowSlot: usize): bool {
  let used = shape.fixedBytes;
  if (total < used || total % WORD_BYTES != 0) return refuse(Fault.Size);
  // A field that was set to null in place leaves its payload behind, so only rows with no such null are exact.
  let isExact = shape.complete != 0;
  for (let index: usize = 0, count = shape.memberCount; index < count; index++) {
    const member = shape.member(index);
    const field = member.shape;
    if (!isPointer(field.kind)) continue;
    const slot = row + member.slotOffset;
    const size = lowHalf(slot);
    const offset = highHalf(slot);
    const reserves = isReserved(field.kind);
    const holdsNull = isNull(row, member.ordinal);
    if (holdsNull && !(reserves && offset != 0)) {
      isExact = false;
      continue;
    }
    const taken = reserves ? max(size, RESERVED_BYTES) : size;
    if (!fits(offset, taken, used, total)) return refuse(Fault.Pointer) || within(member.ordinal);
    if (field.kind == Kind.Text) scanText(row + offset, size, slot);
    else if (!holdsNull && !scanPayload(field, row + offset, size, slot)) return within(member.ordinal);
    used = offset + padded(taken);
  }
  if (isExact && used != total) return refuse(Fault.Leftover);
  if (shape.isUuid) {
    store<u32>(row + UuidText.StartAt, (textEnd - textStart) >> 1);
    textEnd = printUuid(row + WORD_BYTES, textEnd);
  }
  store<u32>(rowSlot, row);
  return true;
}

@inline
function scanText(at: usize, size: usize, slot: usize): bool {
  const start = textEnd;
  textEnd = fromUtf8(at, size, start);
  storePair(slot, (start - textStart) >> 1, (textEnd - textStart) >> 1);
  return true;
}

function scanPayload(shape: Shape, at: usize, size: usize, slot: usize): bool {
  switch (shape.kind) {
    case Kind.Text:
      return scanText(at, size, slot);
    case Kind.Struct:
      return scanStruct(changetype<StructShape>(shape), at, size, slot);
    case Kind.Array:
      store<u32>(slot, at);
      return scanArray(changetype<ArrayShape>(shape), at, size);
    case Kind.Map:
      return scanMap(changetype<MapShape>(shape), at, size, slot);
    case Kind.WideDecimal:
      if (size == 0 || size > RESERVED_BYTES) return refuse(Fault.PayloadSize);
      widenInPlace(at, size);
      break;
    case Kind.Interval:
      if (size != RESERVED_BYTES) return refuse(Fault.PayloadSize);
      break;
  }
  storePair(slot, at, size);
  return true;
}

function scanArray(shape: ArrayShape, array: usize, total: usize): bool {
  if (total < WORD_BYTES || total % WORD_BYTES != 0) return refuse(Fault.Size);
  if (load<u64>(array) > <u64>total) return refuse(Fault.Count);
  const element = shape.element;
  const count = lowHalf(array);
  let used = elementsOffset(count) + padded(count * element.width);
  if (used > total) return refuse(Fault.Count);
  const elements = array + elementsOffset(count);
  storePair(array, count, elements);
  if (!isPointer(element.kind)) return true;
  for (let index: usize = 0; index < count; index++) {
    if (isNull(array + WORD_BYTES, index)) continue;
    const slot = elements + index * WORD_BYTES;
    const size = lowHalf(slot);
    const offset = highHalf(slot);
    if (!fits(offset, size, used, total)) return refuse(Fault.Pointer) || within(index);
    if (element.kind == Kind.Text) scanText(array + offset, size, slot);
    else if (!scanPayload(element, array + offset, size, slot)) return within(index);
    used = offset + size;
  }
  return true;
}

function scanMap(shape: MapShape, map: usize, total: usize, slot: usize): bool {
  if (total < WORD_BYTES) return refuse(Fault.Size);
  if (load<u64>(map) > <u64>(total - WORD_BYTES)) return refuse(Fault.MapHalves);
  const keyBytes = lowHalf(map);
  const keys = map + WORD_BYTES;
  const values = keys + keyBytes;
  if (!scanArray(shape.keys, keys, keyBytes)) return within(0);
  if (!scanArray(shape.values, values, total - WORD_BYTES - keyBytes)) return within(1);
  if (lowHalf(keys) != lowHalf(values)) return refuse(Fault.MapHalves);
  storePair(slot, keys, values);
  return true;
}
