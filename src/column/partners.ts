import type { Arena } from '../kernel/column-arena.js';
import { Interning } from '../kernel/column-contract.js';
import { Grouper } from './grouper.js';
import { INDEX_BYTES } from './layout.js';
import { type Rows, type Vector, claimRows, rowsAt } from './vector.js';

/** Rows of the left side of a join, and their partners on the right. */
export interface Pairs {
  readonly lefts: Rows;
  readonly rights: Rows;
}

/** The rows of the right side of a join, by key. A key with a null in it matches nothing. */
export class Partners {
  readonly #arena: Arena;
  readonly #grouper: Grouper;
  readonly #starts: number;
  readonly #rows: number;
  /** Whether every row has a key of its own. What `find` gives is then the partners themselves. */
  readonly areUnique: boolean;

  constructor(arena: Arena, keys: readonly Vector[], length: number) {
    this.#arena = arena;
    this.#grouper = new Grouper(
      arena,
      keys.map((key) => key.type),
    );
    const ids = this.#grouper.idsOf(keys, length, Interning.Values);
    this.areUnique = this.#grouper.count === length;
    this.#starts = arena.filled((this.#grouper.count + 2) * INDEX_BYTES, 0);
    this.#rows = claimRows(arena, length).at;
    arena.kernel.bucketRows(ids.at, length, this.#grouper.count, this.#starts, this.#rows);
    arena.keep();
  }

  /** NONE for a row with no partner. */
  find(keys: readonly Vector[], length: number): Rows {
    return this.#grouper.idsOf(keys, length, Interning.Known);
  }

  /** Pairs in the order of the left rows, up to `most` at a time. Each result is overwritten by the next. */
  *pairs(found: Rows, keepsLonely: boolean, most: number): Generator<Pairs> {
    const arena = this.#arena;
    const progress = arena.filled(2 * INDEX_BYTES, 0);
    const lefts = claimRows(arena, most).at;
    const rights = claimRows(arena, most).at;
    for (;;) {
      const count = arena.kernel.pairRows(
        found.at,
        found.count,
        this.#starts,
        this.#rows,
        keepsLonely,
        progress,
        most,
        lefts,
        rights,
      );
      if (count === 0) return;
      yield { lefts: rowsAt(lefts, count), rights: rowsAt(rights, count, keepsLonely) };
    }
  }
}
