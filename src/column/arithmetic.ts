import { Failure } from '../errors/failure.js';
import type { Arena } from '../kernel/column-arena.js';
import { Arithmetic, NONE, Test } from '../kernel/column-contract.js';
import type { DecimalType } from '../schema/data-type.js';
import { and, countBits, trueBits } from './bits.js';
import { type Operand, compare, validityOf, varying, zero } from './compare.js';
import { decimalVector, overflow, scaledQuotient, unscaledValues } from './decimals.js';
import { layoutOf, widthOf } from './layout.js';
import { valueAt } from './numbers.js';
import { ALL, type Vector, vector } from './vector.js';

export const SYMBOLS: Record<Arithmetic, string> = {
  [Arithmetic.Add]: '+',
  [Arithmetic.Subtract]: '-',
  [Arithmetic.Multiply]: '*',
  [Arithmetic.Divide]: '/',
  [Arithmetic.Remainder]: '%',
};

export const isDivision = (op: Arithmetic): boolean =>
  op === Arithmetic.Divide || op === Arithmetic.Remainder;

const divisionByZero = (): Failure =>
  new Failure('INVALID_VALUE', 'division by zero; leave such rows out with where()');

/** The sides are both int, long or double, and one of them varies. Only JavaScript's rules allow a divisor of 0. */
export function calculate(
  arena: Arena,
  op: Arithmetic,
  left: Operand,
  right: Operand,
  asJavaScript: boolean,
): Vector {
  const { type, length } = (left.step ? left : right).vector;
  const validity = validityOf(arena, left, right, length);
  if (isDivision(op) && !asJavaScript) checkDivisor(arena, right, validity, length);
  const values = arena.claim(length * widthOf(type));
  const [a, b] = [left.vector.values, right.vector.values];
  const badRow = arena.kernel.calculate(
    layoutOf(type),
    op,
    a,
    left.step,
    b,
    right.step,
    length,
    validity,
    values,
  );
  if (badRow === NONE) return vector(type, length, { values, validity });
  const [x, y] = [left, right].map((side) => String(valueAt(arena, side.vector, badRow * side.step)));
  throw overflow(type, `${x} ${SYMBOLS[op]} ${y}`);
}

function checkDivisor(arena: Arena, divisor: Operand, validity: number, length: number): void {
  const { type, length: count } = divisor.vector;

  const isZero = trueBits(arena, compare(arena, Test.Equal, varying(divisor.vector), zero(arena, type)));
  const hasZero = countBits(arena, and(arena, isZero, divisor.step ? validity : ALL, count), count) > 0;
  if (hasZero && countBits(arena, validity, length) > 0) throw divisionByZero();
}

const scaleOf = ({ type }: Vector): number => (type.kind === 'decimal' ? type.scale : 0);

/** The sides are decimals or integers, of any scale. */
export function calculateDecimals(
  arena: Arena,
  op: Arithmetic,
  left: Vector,
  right: Vector,
  type: DecimalType,
): Vector {
  const scale = Math.max(scaleOf(left), scaleOf(right));
  const [xs, ys] = [left, right].map((side) => {
    const factor = 10n ** BigInt(scale - scaleOf(side));
    return unscaledValues(arena, side).map((value) => value && value * factor);
  });
  const results = xs!.map((x, row) => {
    const y = ys![row] ?? null;
    if (x === null || y === null) return null;
    if (y === 0n && isDivision(op)) throw divisionByZero();
    if (op === Arithmetic.Divide) return scaledQuotient(x, y, type.scale);
    if (op === Arithmetic.Multiply) return scaledQuotient(x * y, 1n, type.scale - 2 * scale);
    const exact = op === Arithmetic.Add ? x + y : op === Arithmetic.Subtract ? x - y : x % y;
    return scaledQuotient(exact, 1n, type.scale - scale);
  });
  return decimalVector(arena, type, results);
}

/** Of a decimal or an integer. */
export function rescale(arena: Arena, source: Vector, type: DecimalType): Vector {
  const from = source.type;
  const digits = type.scale - scaleOf(source);
  if (from.kind === 'decimal' && digits === 0 && from.precision <= type.precision)
    return vector(type, source.length, source);
  return decimalVector(
    arena,
    type,
    unscaledValues(arena, source).map((value) => value && scaledQuotient(value, 1n, digits)),
  );
}
