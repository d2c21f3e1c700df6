import { isObject } from '../errors/brands.js';
import { describe } from '../errors/describe.js';
import { RowpackError } from '../errors/error.js';
import { MAX_SCHEMA_DEPTH, MAX_SCHEMA_NODES } from '../errors/limits.js';
import { collationName } from './collation.js';
import { MAX_DECIMAL_PRECISION } from './data-type.js';
import type { DataType, StringType, StructField } from './data-type.js';

export const SIMPLE_KINDS =
  /^(boolean|byte|short|integer|long|float|double|binary|date|timestamp(_ntz)?|interval|variant|void)$/;
export const YEAR_MONTH_UNITS = ['year', 'month'];
export const DAY_TIME_UNITS = ['day', 'hour', 'minute', 'second'];
const MAX_TIME_PRECISION = 9;
const MAX_STRING_LIMIT = 2 ** 31 - 1;

/** Joins the steps of a path through a schema, such as `orders.element.price`. */
export const childPath = (path: string, step: string): string => (path === '' ? step : `${path}.${step}`);

export function reject(path: string, expected: string, value: unknown): never {
  throw new RowpackError('INVALID_SCHEMA', `expected ${expected}, got ${describe(value)}`, { path });
}

/** Guards a recursive walk. The top-level struct is at depth 1. */
export function checkDepth(depth: number): void {
  if (depth > MAX_SCHEMA_DEPTH) {
    throw new RowpackError('LIMIT_EXCEEDED', `a schema may nest at most ${MAX_SCHEMA_DEPTH} levels deep`);
  }
}

/** Returns a function to call once for each node, so that a walk over shared parts ends early too. */
export function nodeCounter(): () => void {
  let nodes = 0;
  return () => {
    if (++nodes > MAX_SCHEMA_NODES) {
      throw new RowpackError(
        'LIMIT_EXCEEDED',
        `a schema may have at most ${MAX_SCHEMA_NODES} fields and elements`,
      );
    }
  };
}

function checkRange(path: string, name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max)
    reject(path, `a ${name} from ${min} to ${max}`, value);
}

function checkFlag(path: string, name: string, value: unknown): void {
  if (typeof value !== 'boolean') reject(path, `true or false for ${name}`, value);
}

function checkString({ collation, limit }: StringType, path: string): void {
  if (collation !== undefined && (typeof collation !== 'string' || collationName(collation) !== collation)) {
    reject(path, 'a collation such as UTF8_LCASE or de_CI', collation);
  }
  if (limit === undefined) return;
  if (!isObject(limit) || !['char', 'varchar'].includes(limit.kind))
    reject(path, 'a char or varchar limit', limit);
  checkRange(path, 'length', limit.length, 0, MAX_STRING_LIMIT);
}

/** Checks a type that holds no other. */
function checkLeaf(type: DataType, path: string): void {
  switch (type.kind) {
    case 'string':
      checkString(type, path);
      break;
    case 'decimal':
      checkRange(path, 'precision', type.precision, 1, MAX_DECIMAL_PRECISION);
      checkRange(path, 'scale', type.scale, 0, type.precision);
      break;
    case 'time':
      checkRange(path, 'precision', type.precision, 0, MAX_TIME_PRECISION);
      break;
    case 'year_month_interval':
    case 'day_time_interval': {
      const units = type.kind === 'year_month_interval' ? YEAR_MONTH_UNITS : DAY_TIME_UNITS;
      const start = units.indexOf(type.start);
      if (start < 0) reject(path, `one of ${units.join(', ')}`, type.start);
      if (!units.includes(type.end, start)) reject(path, `one of ${units.slice(start).join(', ')}`, type.end);
      break;
    }
    default:
      if (typeof type.kind !== 'string' || !SIMPLE_KINDS.test(type.kind))
        reject(path, 'a Spark type', type.kind);
  }
}

/** Checks columns that may come from plain JavaScript, and so be anything. */
export function validateFields(columns: readonly StructField[]): void {
  const countNode = nodeCounter();

  function checkFields(fields: readonly StructField[], path: string, depth: number): void {
    checkDepth(depth);
    if (!Array.isArray(fields as unknown)) reject(path, 'an array of fields', fields);
    for (const field of fields) {
      if (!isObject(field) || typeof field.name !== 'string') reject(path, 'a field with a name', field);
      const at = childPath(path, field.name);
      checkType(field.dataType, at, depth + 1);
      checkFlag(at, 'nullable', field.nullable);
      if (field.metadata !== undefined && !isObject(field.metadata))
        reject(at, 'a metadata object', field.metadata);
    }
  }

  function checkType(type: DataType, path: string, depth: number): void {
    countNode();
    if (!isObject(type)) reject(path, 'a data type', type);
    if (type.kind === 'struct') {
      checkFields(type.fields, path, depth);
    } else if (type.kind === 'array') {
      checkDepth(depth);
      checkType(type.elementType, childPath(path, 'element'), depth + 1);
      checkFlag(path, 'containsNull', type.containsNull);
    } else if (type.kind === 'map') {
      checkDepth(depth);
      checkType(type.keyType, childPath(path, 'key'), depth + 1);
      checkType(type.valueType, childPath(path, 'value'), depth + 1);
      checkFlag(path, 'valueContainsNull', type.valueContainsNull);
    } else {
      checkLeaf(type, path);
    }
  }

  checkFields(columns, '', 1);
}
