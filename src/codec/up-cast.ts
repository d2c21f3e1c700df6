// Reads a leaf from a column of a narrower type.

import { mismatch } from '../errors/failure.js';
import { MICROS_PER_DAY, MILLIS_PER_DAY } from '../row/calendar.js';
import { HALVES, LONG, MILLIS } from '../row/scalars.js';
import { asDecimal } from '../schema/cast.js';
import type { DataType } from '../schema/data-type.js';
import { typeName } from '../schema/type-name.js';
import { castToString } from './cast-to-string.js';
import { type Leaf, rawLeaf } from './leaves.js';
import { transformNode } from './nodes.js';
import type { Plan } from './plan.js';

type Stored = number | bigint;
type Convert = (stored: never) => unknown;

/** `canUpCast` must allow it. The result gives what `leaf` would. */
export function upCast(from: DataType, leaf: Leaf): Plan {
  const { type } = leaf;
  if (from.kind === type.kind && type.kind !== 'decimal') return { ...leaf, type: from };
  const raw = rawLeaf(from);
  const convert = converter(from, leaf);
  return convert === undefined ? raw : transformNode(`upCast<${typeName(type)}>`, raw, neverWritten, convert);
}

const neverWritten = (value: unknown): never => value as never;

/** Undefined where the stored value already is the wanted one. */
function converter(from: DataType, leaf: Leaf): Convert | undefined {
  const { type } = leaf;
  const scalar = leaf.op === 'scalar' ? leaf.scalar : undefined;
  switch (type.kind) {
    case 'string':
      return castToString(from);
    case 'decimal': {
      const factor = 10n ** BigInt(type.scale - asDecimal(from)!.scale);
      return from.kind === 'decimal' && factor === 1n
        ? undefined
        : (stored: Stored) => BigInt(stored) * factor;
    }
    case 'timestamp':
    case 'timestamp_ntz':
      return scalar === MILLIS ? (days: number) => days * MILLIS_PER_DAY : midnightOf;
    case 'long':
      if (scalar === HALVES) return (stored: number) => [stored >> 31, stored];
      return scalar === LONG ? BigInt : undefined;
    case 'float':
      return exactly('a float', Math.fround);
    case 'double':
      return from.kind === 'long' ? exactly('a double', Number) : undefined;
    default:
      return undefined;
  }
}

function midnightOf(days: number): bigint {
  const micros = BigInt(days) * MICROS_PER_DAY;
  if (!LONG.accepts(micros)) throw mismatch('days since 1970 that a timestamp can hold', days);
  return micros;
}

function exactly(name: string, round: (value: number) => number): Convert {
  return (stored: Stored) => {
    const rounded = round(Number(stored));
    // Unlike equality, these compare a number with a bigint by value.
    if (rounded < stored || rounded > stored) throw mismatch(`an integer that ${name} holds exactly`, stored);
    return rounded;
  };
}
