// The text that Spark's CAST gives, with timestamps in UTC.

import { mismatch } from '../errors/failure.js';
import { formatDate, formatDateTime, formatTime, padded } from '../row/calendar.js';
import { formatDecimal } from '../row/decimal.js';
import { shortestFloat } from '../row/float.js';
import type { DataType, DayTimeIntervalType, YearMonthIntervalType } from '../schema/data-type.js';
import { shallowName } from '../schema/type-name.js';

/** Takes what `rawLeaf(type)` reads. */
export function castToString(type: DataType): (stored: never) => string {
  switch (type.kind) {
    case 'float':
      // Java never writes fewer than two digits.
      return (value: number) => javaNumber(shortestFloat(value, 2));
    case 'double':
      return javaNumber;
    case 'decimal':
      return (unscaled: bigint) => formatDecimal(unscaled, type);
    case 'binary':
      return strictText;
    case 'date':
      return (days: number) => sparkStyle(formatDate(days));
    case 'timestamp':
    case 'timestamp_ntz':
      return (micros: bigint) => sparkStyle(formatDateTime(micros));
    case 'time':
      return (nanos: bigint) => sparkStyle(formatTime(Number(nanos)));
    case 'year_month_interval':
    case 'day_time_interval':
      return (count: number | bigint) => intervalText(BigInt(count), type);
    default:
      return String;
  }
}

function javaNumber(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  const [digits = '', exponent] = (isPlain ? String(size) : scientific(size)).split('e');
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  return sign + (digits.includes('.') ? digits : `${digits}.0`) + (isPlain ? '' : `E${Number(exponent)}`);
}

const scientific = (size: number): string =>
  size.toExponential(size.toExponential().includes('.') ? undefined : 1);

function strictText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw mismatch('bytes that are UTF-8', bytes);
  }
}

const withoutTrailingZeros = (text: string): string => text.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');

const sparkStyle = (iso: string): string =>
  withoutTrailingZeros(iso.replace('T', ' ').replace(/^([+-])0+(?=\d{4})/, '$1'));

/** Each unit, how many months or microseconds it has, and what stands before it. */
const INTERVAL_UNITS = [
  ['year', 12n, ''],
  ['month', 1n, '-'],
  ['day', 86_400_000_000n, ''],
  ['hour', 3_600_000_000n, ' '],
  ['minute', 60_000_000n, ':'],
  ['second', 1_000_000n, ':'],
] as const;

function intervalText(count: bigint, type: YearMonthIntervalType | DayTimeIntervalType): string {
  const indexOf = (unit: string): number => INTERVAL_UNITS.findIndex(([name]) => name === unit);
  let rest = count < 0n ? -count : count;
  let text = count < 0n ? '-' : '';
  for (const [name, size, separator] of INTERVAL_UNITS.slice(indexOf(type.start), indexOf(type.end) + 1)) {
    text +=
      (name === type.start ? '' : separator) + padded(rest / size, indexOf(name) > indexOf('day') ? 2 : 1);
    rest %= size;
  }
  if (type.end === 'second') text = withoutTrailingZeros(`${text}.${padded(rest, 6)}`);
  else if (rest !== 0n) throw mismatch(`a whole number of ${type.end}s`, count);
  return shallowName(type).toUpperCase().replace(' ', ` '${text}' `);
}
