// The short way from values to columns, for structs of scalars and repeated strings: generated code writes each
// field straight into its column. It gives up at the first value that it cannot take, good or bad, and leaves that
// value to the way by rows, which also words the error.

import { type Program, tryGenerate } from '../codec/generate.js';
import { emitField, emitFormCheck } from '../codec/generated/write.js';
import { rowNode } from '../codec/nodes.js';
import { TEXT } from '../codec/payloads.js';
import { type Plan, type StructPlan, physicalOf } from '../codec/plan.js';
import { string } from '../encoders/primitives.js';
import { type Arena, withArena } from '../kernel/column-arena.js';
import { claimBits, not, unlessFull } from './bits.js';
import { cellWidth } from './cells.js';
import { CHUNK_ROWS, type Chunk } from './column.js';
import { fromCells, vectorsOfRows } from './from-rows.js';
import { INDEX_BYTES } from './layout.js';
import { store } from './store.js';
import { ALL, type Vector, vector } from './vector.js';

/** The cells of a chunk take at most this much, and a line more for each column, so that they share no cache set. */
const CELL_BYTES = 2 * 1024 * 1024;
const LINE_BYTES = 64;

/** Text with more or longer entries than this is cheaper by way of rows. */
const MOST_ENTRIES = 4096;
const LONGEST_ENTRY = 64;

/** Numbers the strings of one chunk, in all its columns. */
class Entries {
  readonly texts: string[] = [];
  /** It finds a string in half the time that a Map takes. */
  readonly #codes = Object.create(null) as Record<string, number>;

  codeOf(value: unknown): number {
    if (typeof value !== 'string' || value.length > LONGEST_ENTRY) throw new RangeError('no short string');
    return this.#codes[value] ?? this.#add(value);
  }

  #add(text: string): number {
    if (this.texts.length === MOST_ENTRIES) throw new RangeError('too many strings');
    return (this.#codes[text] = this.texts.push(text) - 1);
  }
}

interface Target {
  readonly view: DataView;
  readonly entries: Entries;
}

/** Writes `count` values from `first` on. Returns how many it could. */
type WriteCells = (space: Target, values: readonly unknown[], first: number, count: number) => number;

/** Where a column's cells lie in the target, and a byte for each that is 1 for null. */
interface Place {
  readonly cells: number;
  readonly width: number;
  readonly nulls: number;
}

function isText(plan: Plan): boolean {
  const leaf = physicalOf(plan);
  return leaf.op === 'payload' && leaf.payload === TEXT;
}

const widthOfCell = (plan: Plan): number => (isText(plan) ? INDEX_BYTES : cellWidth(plan.type));

/** The same plan, but that it stores the code of its string. */
function coded(plan: Plan): Plan {
  if ('base' in plan) return { ...plan, base: coded(plan.base) };
  if (plan.op !== 'payload') return plan;
  const write = ({ view, entries }: Target, slot: number, value: unknown): void =>
    view.setInt32(slot, entries.codeOf(value), true);
  return { ...plan, payload: { ...TEXT, write: write as never } };
}

function emitWriteCells(program: Program, row: StructPlan, places: readonly Place[]): string {
  const fields = row.fields.map((field, ordinal) => {
    const { cells, width, nulls } = places[ordinal]!;
    const cell = { slot: `${cells} + row * ${width}`, markNull: `space.view.setInt8(${nulls} + row, 1);` };
    return emitField(program, row, { ...field, plan: coded(field.plan) }, cell);
  });
  program.declare(
    'function writeCells(space, values, first, count) {',
    'let row = 0;',
    'try {',
    'for (; row < count; row++) {',
    'const value = values[first + row];',
    emitFormCheck(program, row),
    ...fields,
    '}',
    '} catch {}',
    'return row;',
    '}',
  );
  return 'writeCells';
}

class FlatWriter {
  readonly #row: StructPlan;
  readonly #capacity: number;
  readonly #places: Place[] = [];
  readonly #size: number = 0;
  readonly write: WriteCells | undefined;

  constructor(row: StructPlan) {
    const widths = row.fields.map(({ plan }) => widthOfCell(plan));
    const rowBytes = widths.reduce((sum, width) => sum + width + 1, 0);
    this.#row = row;
    this.#capacity = Math.min(CHUNK_ROWS, Math.ceil(CELL_BYTES / rowBytes / LINE_BYTES) * LINE_BYTES);
    for (const width of widths) {
      const nulls = this.#size + this.#capacity * width;
      this.#places.push({ cells: this.#size, width, nulls });
      this.#size = nulls + this.#capacity + LINE_BYTES;
    }
    this.write = tryGenerate((program) => emitWriteCells(program, row, this.#places));
  }

  /** The columns at `ordinals` of some values from `first` on. */
  chunkOf(
    values: readonly unknown[],
    first: number,
    ordinals: readonly number[],
  ): { chunk: Chunk; hasGivenUp: boolean } {
    return withArena((arena) => {
      const at = arena.filled(this.#size, 0);
      const entries = new Entries();
      const count = Math.min(this.#capacity, values.length - first);
      const view = new DataView(arena.bytes.buffer, at, this.#size);
      const length = this.write!({ view, entries }, values, first, count);
      const dictionary = dictionaryOf(arena, entries);
      const columns = ordinals.map((ordinal) =>
        store(arena, this.#vectorOf(arena, at, ordinal, length, dictionary)),
      );
      return { chunk: { length, columns }, hasGivenUp: length < count };
    });
  }

  #vectorOf(arena: Arena, at: number, ordinal: number, length: number, dictionary: Vector): Vector {
    const { plan } = this.#row.fields[ordinal]!;
    const { cells, nulls } = this.#places[ordinal]!;
    const validity = plan.nullable ? validityOf(arena, at + nulls, length) : ALL;
    return isText(plan)
      ? vector(plan.type, length, { values: at + cells, validity, dictionary })
      : fromCells(arena, plan.type, length, at + cells, validity);
  }
}

function validityOf(arena: Arena, nulls: number, count: number): number {
  const bits = claimBits(arena, count);
  arena.kernel.packBits(nulls, count, bits);
  return unlessFull(arena, not(arena, bits, count), count);
}

function dictionaryOf(arena: Arena, { texts }: Entries): Vector {
  // A dictionary is never empty.
  const entries = texts.length > 0 ? texts : [''];
  return vectorsOfRows(arena, string.schema, string.encodeBatch(entries), entries.length)[0]!;
}

const isFlatStruct = (row: Plan): row is StructPlan =>
  row.op === 'struct' && row.fields.every(({ plan }) => isText(plan) || physicalOf(plan).op === 'scalar');

const writers = new WeakMap<Plan, FlatWriter | undefined>();

/** Undefined for a plan with other fields, and where code may not be generated. */
export function flatWriterOf(plan: Plan): FlatWriter | undefined {
  if (!writers.has(plan)) {
    const row = rowNode(plan);
    writers.set(plan, isFlatStruct(row) ? new FlatWriter(row) : undefined);
  }
  const writer = writers.get(plan);
  return writer?.write && writer;
}
