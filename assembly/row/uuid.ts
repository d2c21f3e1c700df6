// Prints the two longs of a UUID as UTF-16, so that JavaScript can slice it from the gathered text like any string.

import { UuidText } from '../../src/kernel/contract';

const DIGITS = memory.data(32, 16);
const DASH: u16 = 0x2d;

/** Writes eight digits from `first` on, of which `count` are meant, and a dash. Returns where the next group goes. */
@inline
function storeGroup(target: usize, first: usize, count: usize): usize {
  v128.store(target, v128.load8x8_u(DIGITS + first));
  store<u16>(target + 2 * count, DASH);
  return target + 2 * (count + 1);
}

/** Returns the end of the units written. */
export function printUuid(longs: usize, target: usize): usize {
  const bytes = i8x16.swizzle(v128.load(longs), i8x16(7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8));
  const hex = i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102);
  const high = i8x16.swizzle(hex, i8x16.shr_u(bytes, 4));
  const low = i8x16.swizzle(hex, v128.and(bytes, i8x16.splat(0xf)));
  v128.store(DIGITS, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
  v128.store(
    DIGITS,
    i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
    16,
  );
  let at = storeGroup(target, 0, 8);
  at = storeGroup(at, 8, 4);
  at = storeGroup(at, 12, 4);
  at = storeGroup(at, 16, 4);
  v128.store(at, v128.load8x8_u(DIGITS + 20));
  v128.store(at + 8, v128.load8x8_u(DIGITS + 24));
  return target + 2 * UuidText.Units;
}
