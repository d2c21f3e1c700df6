import { and, not, or, trueBits } from '../../column/bits.js';
import { type Chunk, type Column, isNullAt } from '../../column/column.js';
import { compare, constant, varying } from '../../column/compare.js';
import { load } from '../../column/load.js';
import { sortBy } from '../../column/sort.js';
import { store } from '../../column/store.js';
import { take, withoutDictionary } from '../../column/take.js';
import { ALL, type Rows, type Vector, sequence, sliceRows } from '../../column/vector.js';
import type { Arena } from '../../kernel/column-arena.js';
import { Test } from '../../kernel/column-contract.js';
import { type Expr, attributeOf, hasId, reference } from '../expressions/expression.js';
import { type Frame, masked, takeFrame } from '../expressions/frame.js';
import type { Order, Sort } from '../plan/plan.js';
import { type Frames, chunkOf, frameOfVectors, lengthOf, slicesOf, vectorsOfChunks } from './frames.js';
import { countOf, projected } from './streaming.js';

/** With a limit, the candidates are cut down when there are this many more than twice the limit. */
const SPARE_CANDIDATES = 1024;

/** A stable sort. With a limit, it holds little more than that many rows. */
export async function* sort(
  { orders, output, limit }: Sort,
  input: Frames,
  arena: Arena,
): AsyncGenerator<Frame> {
  const isCarried = (expr: Expr): boolean => expr.kind === 'reference' && hasId(output, expr.id);
  const keys = orders.map(({ expr }) => ({ attribute: attributeOf({ name: 'key', plan: expr.plan }), expr }));
  const extras = keys.filter(({ expr }) => !isCarried(expr));
  const columns = [...output, ...extras.map(({ attribute }) => attribute)].map(reference);
  const keyIds = keys.map(({ attribute, expr }) =>
    expr.kind === 'reference' && isCarried(expr) ? expr.id : attribute.id,
  );

  function sorted(chunks: readonly Chunk[]): { all: Frame; order: Rows } {
    const all = frameOfVectors(arena, columns, vectorsOfChunks(arena, columns, chunks), lengthOf(chunks));
    const order = sequence(arena, all.length);
    for (let index = orders.length - 1; index >= 0; index--)
      sortBy(arena, order, all.vector(keyIds[index]!), orders[index]!);
    return { all, order: sliceRows(order, 0, Math.min(limit, all.length)) };
  }

  let chunks: Chunk[] = [];
  let last: Column | undefined;
  for await (const whole of input) {
    let frame = projected(whole, extras);
    if (last !== undefined)
      frame = masked(
        frame,
        and(arena, frame.mask, notAfter(arena, frame.vector(keyIds[0]!), last, orders[0]!), frame.length),
      );
    if (countOf(frame) > 0) chunks.push(chunkOf(frame, columns));
    if (lengthOf(chunks) <= 2 * limit + SPARE_CANDIDATES) continue;
    const { all, order } = sorted(chunks);
    const best = takeFrame(all, order);
    chunks = [chunkOf(best, columns)];
    last = store(
      arena,
      withoutDictionary(arena, take(arena, best.vector(keyIds[0]!), sequence(arena, 1, limit - 1))),
    );
  }
  const { all, order } = sorted(chunks.splice(0));
  yield* arena.scopes(slicesOf(order), (rows) => takeFrame(all, rows));
}

/** The rows whose key does not sort after the one value in `last`. */
function notAfter(arena: Arena, keys: Vector, last: Column, { isDescending, nullsFirst }: Order): number {
  const nulls = not(arena, keys.validity, keys.length);
  if (isNullAt(last, 0)) return nullsFirst ? nulls : ALL;
  const sides = [varying(keys), constant(arena, load(arena, keys.type, [last]))] as const;
  const values = trueBits(
    arena,
    compare(arena, Test.LessOrEqual, sides[Number(isDescending)]!, sides[Number(!isDescending)]!),
  );
  return nullsFirst ? or(arena, values, nulls, keys.length) : values;
}
