// The three places that rows come from: a table, a file, and values.

import type { Plan } from '../../codec/plan.js';
import { type Chunk, type Column, storedAt } from '../../column/column.js';
import { chunksOfRows } from '../../column/from-rows.js';
import { Transposer } from '../../column/objects.js';
import { orderOf, statisticsOf } from '../../column/statistics.js';
import { type Encoder, planOf } from '../../encoders/encoder.js';
import { isPositional } from '../../io/columns.js';
import { located } from '../../io/errors.js';
import type { Source, SourceFilter } from '../../io/source.js';
import { storedPlan } from '../../io/stored.js';
import type { StructType } from '../../schema/struct-type.js';
import {
  type Attribute,
  type Definition,
  attributeOf,
  invalidQuery,
  referencesOf,
} from '../expressions/expression.js';
import { valuesOf } from '../expressions/literals.js';
import { plainPlanOf, rowEncoder } from '../expressions/members.js';
import { type Hint, type Relation, hasId } from '../plan/plan.js';
import { boundColumns, rowPlanOf } from '../plan/query.js';
import { framesOfChunks, prepare } from './frames.js';
import { checkIterable, framesOfValues } from './objects.js';
import { projected } from './streaming.js';

export function tableRelation(attributes: readonly Attribute[], chunks: readonly Chunk[]): Relation {
  // Statistics cost more than the one scan that they could spare, so they wait for a column's second filter.
  const filtered = new Set<number>();
  return {
    name: 'InMemoryTableScan',
    usesHints: true,
    *frames(arena, _output, hints) {
      const repeated = hints.filter(({ attribute }) => filtered.has(attribute.id));
      for (const { attribute } of hints) filtered.add(attribute.id);
      const mayHaveRows = ({ columns }: Chunk): boolean =>
        repeated.every((hint) =>
          mayPass(hint, columns[attributes.findIndex(({ id }) => id === hint.attribute.id)]!),
        );
      yield* framesOfChunks(arena, attributes, chunks.filter(mayHaveRows));
    },
  };
}

function mayPass({ attribute, op, constants }: Hint, column: Column): boolean {
  const { type } = attribute.plan;
  const { min, max, nullCount } = statisticsOf(type, column);
  if (op === 'isNull') return nullCount > 0;
  if (nullCount === column.length || constants === undefined) return nullCount < column.length;
  for (let row = 0; row < constants.length; row++) {
    const constant = storedAt(type, constants, row);
    const [low, high] = [orderOf(min, constant), orderOf(max, constant)];
    const isPossible =
      { '<': low < 0, '<=': low <= 0, '>': high > 0, '>=': high >= 0 }[op as string] ??
      (low <= 0 && high >= 0);
    if (isPossible) return true;
  }
  return false;
}

export function valuesRelation(
  attributes: readonly Attribute[],
  encoder: Encoder<unknown>,
  given: unknown,
): Relation {
  const values = checkIterable(given);
  let isSpent = false;
  return {
    name: 'LocalTableScan',
    usesHints: false,
    async *frames(arena, output) {
      if (isSpent)
        throw invalidQuery(
          'the values came from an iterator, which can be read only once; call cache() to keep them',
        );
      isSpent = 'next' in values || 'getReader' in values || 'pipe' in values;
      const ordinals = output.map(({ id }) => attributes.findIndex((attribute) => attribute.id === id));
      yield* framesOfValues(
        arena,
        { attributes: output, encoder },
        new Transposer(encoder, ordinals),
        values,
      );
    },
  };
}

export const sourceRelation = (attributes: readonly Attribute[], source: Source<unknown>): Relation => ({
  name: `FileScan ${source.format}`,
  usesHints: source.format === 'parquet',
  async *frames(arena, output, hints) {
    // A tuple finds its columns by position, so it needs them all.
    const wanted = isPositional(source.encoder) ? attributes : output;
    const row = wanted === attributes ? rowPlanOf(source.encoder) : planOf(rowEncoder('object', wanted));
    let binding: Binding | undefined;
    for await (const batch of source.scan({
      columns: wanted.map(({ name }) => name),
      filters: hints.map(filterOf),
    })) {
      const { schema, stored, ordinals, definitions } = (binding =
        binding?.schema === batch.schema ? binding : bindTo(batch.schema, row, wanted, output));
      const frames = framesOfChunks(arena, stored, chunksOfRows(schema, batch.rows, ordinals));
      try {
        for (const frame of frames) yield prepare(projected(frame, definitions), output);
      } catch (thrown) {
        throw 'place' in batch ? located(thrown, String(batch.place)) : thrown;
      }
    }
  },
});

/** How the wanted columns are made of those of a file. */
interface Binding {
  readonly schema: StructType;
  readonly stored: readonly Attribute[];
  readonly ordinals: readonly number[];
  readonly definitions: readonly Definition[];
}

export const storedAttributes = ({ fields }: StructType): Attribute[] =>
  fields.map(({ name, dataType, nullable }) => attributeOf({ name, plan: storedPlan(dataType, nullable) }));

function bindTo(
  schema: StructType,
  row: Plan,
  wanted: readonly Attribute[],
  output: readonly Attribute[],
): Binding {
  const all = storedAttributes(schema);
  const definitions = boundColumns(row, all)
    .map(({ expr }, index) => ({ attribute: wanted[index]!, expr }))
    .filter(({ attribute }) => hasId(output, attribute.id));
  const read = definitions.flatMap(({ expr }) => referencesOf(expr));
  const stored = all.filter(({ id }) => hasId(read, id));
  return { schema, stored, ordinals: stored.map((attribute) => all.indexOf(attribute)), definitions };
}

function filterOf({ attribute, op, constants }: Hint): SourceFilter {
  const column = attribute.name;
  if (op === 'isNull' || op === 'isNotNull') return { column, op };
  const values = valuesOf(constants!, plainPlanOf(attribute.plan.type));
  return op === 'in' ? { column, op, values } : { column, op, value: values[0] };
}
