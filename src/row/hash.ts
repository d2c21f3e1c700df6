import { Failure, mismatch, within } from '../errors/failure.js';
import { suggestColumns } from '../errors/suggest.js';
import { Kind } from '../kernel/contract.js';
import { checkRowSize, copyIn, lastFault, scanValue } from '../kernel/scan.js';
import { Shape, type ShapeWords, arrayShape, leafShape, mapShape, structShape } from '../kernel/shape.js';
import { enter, leave } from '../kernel/workspace.js';
import { isCollated } from '../schema/collation.js';
import type { DataType, Struct } from '../schema/data-type.js';
import { holds } from '../schema/members.js';
import { kindOf } from './storage.js';

const SPARK_SEED = 42;

export function hashCodeOf(row: Uint8Array): number {
  checkRowSize(row.length);
  const space = enter();
  try {
    return space.kernel.hashBytes(copyIn(space, row), row.length, SPARK_SEED);
  } finally {
    leave(space);
  }
}

/** Spark SQL's `hash()` of the named columns, or of all. */
export const sqlHashOf = (schema: Struct, row: Uint8Array, columns: readonly string[] | undefined): number =>
  hashColumns(schema, row, ordinalsOf(schema, columns));

export function partitionOf(
  schema: Struct,
  row: Uint8Array,
  columns: readonly string[] | undefined,
  count: number,
): number {
  const ordinals = ordinalsOf(schema, columns);
  // Spark partitions such strings by ICU's collation key, although its `hash()` takes their bytes.
  refuseAny(
    schema,
    ordinals,
    isCollated,
    'a string with a collation other than UTF8_BINARY cannot be partitioned',
  );
  return ((hashColumns(schema, row, ordinals) % count) + count) % count;
}

function hashColumns(schema: Struct, row: Uint8Array, ordinals: readonly number[]): number {
  refuseAny(schema, ordinals, ({ kind }) => kind === 'variant', 'a variant cannot be hashed');
  const shape = hashShapeOf(schema);
  checkRowSize(row.length);
  const space = enter();
  try {
    const at = copyIn(space, row);
    if (scanValue(space, shape, at, row.length) < 0) {
      const failure = lastFault(space);
      failure.steps.splice(0, Infinity, ...failure.steps.slice(-1).map((step) => schema.fields[+step]!.name));
      throw failure;
    }
    const address = shape.addressIn(space);
    return ordinals.reduce(
      (seed, ordinal) => space.kernel.hashMember(address, at, ordinal, seed),
      SPARK_SEED,
    );
  } finally {
    leave(space);
  }
}

function ordinalsOf(schema: Struct, columns: readonly string[] | undefined): number[] {
  if (columns === undefined) return [...schema.fields.keys()];
  if (!Array.isArray(columns)) throw mismatch('an array of column names', columns, '');
  return columns.map((name: string) => ordinalOf(schema, name));
}

function ordinalOf({ fields }: Struct, name: string): number {
  const ordinal = fields.findIndex((field) => field.name === name);
  if (ordinal >= 0) return ordinal;
  const names = fields.map((field) => field.name);
  throw failureAt(String(name), `no such column; ${suggestColumns(String(name), names)}`);
}

const failureAt = (name: string, problem: string): Failure =>
  within(new Failure('SCHEMA_MISMATCH', problem), name);

type TypeTest = (type: DataType) => boolean;

function refuseAny({ fields }: Struct, ordinals: readonly number[], test: TypeTest, problem: string): void {
  const refused = ordinals.find((ordinal) => holds(fields[ordinal]!.dataType, test));
  if (refused !== undefined) throw failureAt(fields[refused]!.name, problem);
}

const hashShapes = new WeakMap<Struct, Shape>();

function hashShapeOf(schema: Struct): Shape {
  if (!hashShapes.has(schema)) hashShapes.set(schema, new Shape(hashShape(schema)));
  return hashShapes.get(schema)!;
}

function hashShape(type: DataType): ShapeWords {
  switch (type.kind) {
    case 'struct': {
      const fields = type.fields.map(({ dataType }, ordinal) => ({
        ordinal,
        nullable: true,
        words: hashShape(dataType),
      }));
      return structShape(fields.length, fields, 'hashing');
    }
    case 'array':
      return arrayShape(hashShape(type.elementType), true);
    case 'map':
      return mapShape(arrayShape(hashShape(type.keyType), true), arrayShape(hashShape(type.valueType), true));
    default: {
      const kind = kindOf(type);
      return leafShape(kind === Kind.Text || kind === Kind.WideDecimal ? Kind.Bytes : kind);
    }
  }
}
