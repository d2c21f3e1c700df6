import type { Arena } from '../kernel/column-arena.js';
import { Layout, Size, Test } from '../kernel/column-contract.js';
import type { DataType } from '../schema/data-type.js';
import { and, claimBits, noBits } from './bits.js';
import { byteKeys } from './keys.js';
import { BOOLEAN, isWord, layoutOf, widthOf } from './layout.js';
import { widened } from './numbers.js';
import { perEntry, repeat, withoutDictionary } from './take.js';
import { ALL, type Vector, vector } from './vector.js';

/** One side of an operation: a value for each row, or with a step of 0, one value that is not null for all. */
export interface Operand {
  readonly vector: Vector;
  readonly step: 0 | 1;
}

export const varying = (source: Vector): Operand => ({ vector: source, step: 1 });

export const constant = (arena: Arena, single: Vector): Operand => ({
  vector: repeat(arena, single, Size.Stride),
  step: 0,
});

export const zero = (arena: Arena, type: DataType): Operand => ({
  vector: vector(type, Size.Stride, { values: arena.filled(Size.Stride * widthOf(type), 0) }),
  step: 0,
});

/** The rows in which neither side is null. */
export const validityOf = (arena: Arena, left: Operand, right: Operand, length: number): number =>
  and(arena, left.step ? left.vector.validity : ALL, right.step ? right.vector.validity : ALL, length);

/** The sides have one type, and one of them varies. JavaScript's rules differ from SQL's for NaN and text. */
export function compare(
  arena: Arena,
  test: Test,
  left: Operand,
  right: Operand,
  asJavaScript = false,
): Vector {
  const run = (a: Operand, b: Operand): Vector => comparePlain(arena, test, a, b, asJavaScript);
  if (right.step === 0) return perEntry(arena, left.vector, (plain) => run(varying(plain), right));
  if (left.step === 0) return perEntry(arena, right.vector, (plain) => run(left, varying(plain)));
  return run(left, right);
}

function comparePlain(
  arena: Arena,
  test: Test,
  left: Operand,
  right: Operand,
  asJavaScript: boolean,
): Vector {
  const { type, length } = (left.step ? left : right).vector;
  const validity = validityOf(arena, left, right, length);
  if (isWord(type) && layoutOf(type) !== Layout.Bit) {
    const a = widened(arena, left.vector);
    const b = widened(arena, right.vector);
    const values = claimBits(arena, length);
    arena.kernel.testNumbers(
      layoutOf(a.type),
      test,
      asJavaScript,
      a.values,
      left.step,
      b.values,
      right.step,
      length,
      values,
    );
    return vector(BOOLEAN, length, { values, validity });
  }
  const a = withoutDictionary(arena, byteKeys(arena, left.vector));
  const b = withoutDictionary(arena, byteKeys(arena, right.vector));
  const values = noBits(arena, length);
  arena.kernel.testBytes(
    test,
    asJavaScript,
    a.offsets,
    a.values,
    left.step,
    b.offsets,
    b.values,
    right.step,
    length,
    values,
  );
  return vector(BOOLEAN, length, { values, validity });
}
