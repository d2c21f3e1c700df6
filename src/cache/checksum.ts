// Every byte of a table is checked each time it is opened. xxHash32 does that several times as fast as a CRC, and
// needs no secure context.

import { withArena } from '../kernel/column-arena.js';
import { XxPrime } from '../kernel/column-contract.js';
import { bytesOf, viewOf } from '../row/bytes.js';

const PRIME_1 = XxPrime.First;
const PRIME_2 = XxPrime.Second;
const PRIME_3 = 0xc2b2ae3d | 0;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;

const STRIPE_BYTES = 16;

/** The kernel takes this much at a time. Less, such as a header, stays in JavaScript, so it needs no WASM. */
const PIECE_BYTES = 256 * 1024;

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

const mix = (lane: number, word: number): number =>
  Math.imul(rotate((lane + Math.imul(word, PRIME_2)) | 0, 13), PRIME_1);

/** xxHash32 with a seed of 0. */
export function checksumOf(bytes: Uint8Array): number {
  const { length } = bytes;
  const view = viewOf(bytes);
  let at = length - (length % STRIPE_BYTES);
  let hash = ((at > 0 ? hashStripes(bytes.subarray(0, at)) : PRIME_5) + length) | 0;
  for (; at + 4 <= length; at += 4) {
    hash = Math.imul(rotate(hash + Math.imul(view.getInt32(at, true), PRIME_3), 17), PRIME_4);
  }
  for (; at < length; at++) hash = Math.imul(rotate(hash + Math.imul(bytes[at]!, PRIME_5), 11), PRIME_1);
  hash = Math.imul(hash ^ (hash >>> 15), PRIME_2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME_3);
  return (hash ^ (hash >>> 16)) >>> 0;
}

function hashStripes(stripes: Uint8Array): number {
  const lanes = Int32Array.of(PRIME_1 + PRIME_2, PRIME_2, 0, -PRIME_1);
  if (stripes.length < PIECE_BYTES) mixHere(lanes, viewOf(stripes));
  else mixInKernel(lanes, stripes);
  return rotate(lanes[0]!, 1) + rotate(lanes[1]!, 7) + rotate(lanes[2]!, 12) + rotate(lanes[3]!, 18);
}

function mixHere(lanes: Int32Array, stripes: DataView): void {
  for (let word = 0; word < stripes.byteLength / 4; word++)
    lanes[word & 3] = mix(lanes[word & 3]!, stripes.getInt32(4 * word, true));
}

function mixInKernel(lanes: Int32Array, stripes: Uint8Array): void {
  withArena((arena) => {
    const state = arena.copyIn(bytesOf(lanes));
    for (let at = 0; at < stripes.length; at += PIECE_BYTES) {
      const piece = stripes.subarray(at, at + PIECE_BYTES);
      arena.scope(() => arena.kernel.mixStripes(state, arena.copyIn(piece), piece.length));
    }
    bytesOf(lanes).set(arena.copyOut(state, STRIPE_BYTES));
  });
}
