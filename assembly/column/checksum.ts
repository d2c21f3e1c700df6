import { XxPrime } from '../../src/kernel/column-contract';
import { VECTOR_BYTES } from '../row/layout';

/** Mixes whole stripes into the four lanes of xxHash32, which lie at `lanes`. */
export function mixStripes(lanes: usize, bytes: usize, size: i32): void {
  const first = i32x4.splat(XxPrime.First);
  const second = i32x4.splat(XxPrime.Second);
  let state = v128.load(lanes);
  for (const end = bytes + size; bytes < end; bytes += VECTOR_BYTES) {
    const sum = i32x4.add(state, i32x4.mul(v128.load(bytes), second));
    state = i32x4.mul(v128.or(i32x4.shl(sum, 13), i32x4.shr_u(sum, 19)), first);
  }
  v128.store(lanes, state);
}
