import type { Arena } from '../kernel/column-arena.js';
import { Arithmetic, Size, Test } from '../kernel/column-contract.js';
import type { DataType } from '../schema/data-type.js';
import { calculate } from './arithmetic.js';
import { and, nullUnless } from './bits.js';
import { type Operand, compare, varying, zero } from './compare.js';
import { overflow } from './decimals.js';
import { DOUBLE, LONG, WORD_BYTES, layoutOf, widthOf } from './layout.js';
import { convert, widened } from './numbers.js';
import { takeFixed } from './take.js';
import { type Rows, type Vector, claimRows, sequence, vector } from './vector.js';

const TOTAL_WORDS = Size.Total / WORD_BYTES;

/** Room in an arena for some bytes of state for each group, which start as zeros. */
export class GroupState {
  at = 0;
  #size = 0;

  constructor(
    readonly arena: Arena,
    readonly width: number,
  ) {}

  reserve(groupCount: number): void {
    if (groupCount * this.width <= this.#size) return;
    const size = 2 * groupCount * this.width;
    this.at = this.arena.enlarged(this.at, this.#size, size);
    this.arena.bytes.fill(0, this.at + this.#size, this.at + size);
    this.#size = size;
  }
}

/** A running count and sum for each group. Where `ids` is undefined, all rows are in group 0. */
export class Totals extends GroupState {
  constructor(arena: Arena) {
    super(arena, Size.Total);
  }

  /** Counts the rows whose bit is set in `mask`. */
  count(ids: Rows | undefined, mask: number, length: number): void {
    this.arena.kernel.countRows(ids?.at ?? 0, mask, length, this.at);
  }

  /** Counts and sums the values that are not null, in the rows whose bit is set in `mask`. */
  sum(ids: Rows | undefined, mask: number, source: Vector): void {
    const { arena } = this;
    const { type, values, validity, length } = widened(arena, source);
    const wanted = and(arena, mask, validity, length);
    if (!arena.kernel.sumRows(layoutOf(type), values, ids?.at ?? 0, wanted, length, this.at))
      throw overflow(type, 'a sum');
  }

  counts(count: number): Vector {
    return vector(LONG, count, {
      values: this.#words(sequence(this.arena, count, 0, TOTAL_WORDS)),
    });
  }

  /** `type` is long, double or a decimal. A group with no values has null. */
  sums(type: DataType, count: number): Vector {
    const { arena } = this;
    const wordsEach = widthOf(type) / WORD_BYTES;
    const words = claimRows(arena, count * wordsEach);
    const entries = arena.ints.subarray(words.at / Int32Array.BYTES_PER_ELEMENT);
    for (let index = 0; index < words.count; index++) {
      entries[index] = Math.floor(index / wordsEach) * TOTAL_WORDS + 1 + (index % wordsEach);
    }

    const hasValues = compare(arena, Test.Less, zero(arena, LONG), varying(this.counts(count)));
    return nullUnless(arena, vector(type, count, { values: this.#words(words) }), hasValues.values);
  }

  /** `type` is that of the sums: long or double. */
  averages(type: DataType, count: number): Vector {
    const asDoubles = (source: Vector): Operand => varying(convert(this.arena, source, DOUBLE));
    return calculate(
      this.arena,
      Arithmetic.Divide,
      asDoubles(this.sums(type, count)),
      asDoubles(this.counts(count)),
      true,
    );
  }

  #words(words: Rows): number {
    return takeFixed(this.arena, WORD_BYTES, this.at, words);
  }
}
