import type { Plan } from '../../codec/plan.js';
import { SYMBOLS, calculate, calculateDecimals, isDivision } from '../../column/arithmetic.js';
import { decimalPlan } from '../../encoders/logical-types.js';
import { Arithmetic } from '../../kernel/column-contract.js';
import { asDecimal } from '../../schema/cast.js';
import { type DecimalType, MAX_DECIMAL_PRECISION } from '../../schema/data-type.js';
import { isFloating, isNumeric } from '../../schema/numbers.js';
import { castNumber, checkBuiltIn, commonNumber, isBigint } from './casts.js';
import {
  type Expr,
  type Operation,
  call,
  evaluate,
  evaluateActive,
  invalidQuery,
  operandsOf,
} from './expression.js';
import { DOUBLE, INT, LONG, SAFE_LONG, nullWhenAny } from './members.js';
import { infix, spellWithType } from './spell.js';

export function checkNumber(expr: Expr): Expr {
  if (isNumeric(checkBuiltIn(expr).plan.type)) return expr;
  throw invalidQuery(`expected a number, got ${spellWithType(expr)}`);
}

/** By SQL's rules: overflow and division by zero are errors, and a quotient of integers is a double. */
export function arithmetic(op: Arithmetic, left: Expr, right: Expr): Expr {
  const common = commonNumber(checkNumber(left).plan, checkNumber(right).plan);
  if (left.plan.type.kind === 'decimal' && isFloating(right.plan.type)) {
    throw invalidQuery(`arithmetic on a decimal is exact, so it cannot take ${spellWithType(right)}`);
  }
  if (common.type.kind === 'decimal') return decimalArithmetic(op, left, right);
  const plan = op === Arithmetic.Divide || isFloating(common.type) ? DOUBLE : integerPlan(common);
  const result = inKernel(op, [castNumber(left, plan), castNumber(right, plan)], plan, false);
  // A constant takes the type of a float column beside it, but stands for a double: its result must not be rounded.
  const hasConstant = left.kind === 'literal' || right.kind === 'literal';
  const staysFloat = common.type.kind === 'float' && op !== Arithmetic.Divide && !hasConstant;
  return staysFloat ? castNumber(result, common) : result;
}

/** The kernel computes in ints and longs. */
const integerPlan = (plan: Plan): Plan =>
  plan.type.kind !== 'long' ? INT : isBigint(plan) ? LONG : SAFE_LONG;

/** In doubles, with no errors. */
export const javaScriptArithmetic = (op: Arithmetic, left: Expr, right: Expr): Expr =>
  inKernel(op, [castNumber(left, DOUBLE), castNumber(right, DOUBLE)], DOUBLE, true);

function inKernel(op: Arithmetic, args: Expr[], plan: Plan, asJavaScript: boolean): Expr {
  const mayFail = !asJavaScript && (isDivision(op) || plan !== DOUBLE);
  const operation: Operation = {
    mayFail,
    spell: infix(SYMBOLS[op]),
    evaluate: (frame, args) =>
      calculate(
        frame.arena,
        op,
        ...operandsOf(frame, args, mayFail ? evaluateActive : evaluate),
        asJavaScript,
      ),
  };
  return call(operation, args, nullWhenAny(plan, args));
}

function decimalArithmetic(op: Arithmetic, left: Expr, right: Expr): Expr {
  const type = adjusted(exactType(op, digitsOf(left), digitsOf(right)));
  const operation: Operation = {
    mayFail: true,
    spell: infix(SYMBOLS[op]),
    evaluate: (frame, [a, b]) =>
      calculateDecimals(frame.arena, op, evaluateActive(a!, frame), evaluateActive(b!, frame), type),
  };
  return call(operation, [left, right], nullWhenAny(decimalPlan(type), [left, right]));
}

type Digits = Pick<DecimalType, 'precision' | 'scale'>;

/** As in Spark, a constant integer has only the digits that it needs. */
function digitsOf(expr: Expr): Digits {
  if (expr.kind !== 'literal' || expr.plan.type.kind === 'decimal') return asDecimal(expr.plan.type)!;
  return { precision: String(expr.value).replace('-', '').length, scale: 0 };
}

/** Spark never cuts a result's scale below this. */
const LEAST_SCALE = 6;

function exactType(op: Arithmetic, a: Digits, b: Digits): Digits {
  const wholes = [a.precision - a.scale, b.precision - b.scale] as const;
  if (op === Arithmetic.Multiply)
    return { precision: a.precision + b.precision + 1, scale: a.scale + b.scale };
  if (op === Arithmetic.Divide) {
    const scale = Math.max(LEAST_SCALE, a.scale + b.precision + 1);
    return { precision: wholes[0] + b.scale + scale, scale };
  }
  const scale = Math.max(a.scale, b.scale);
  return {
    precision: scale + (op === Arithmetic.Remainder ? Math.min(...wholes) : Math.max(...wholes) + 1),
    scale,
  };
}

function adjusted({ precision, scale }: Digits): DecimalType {
  const excess = Math.max(0, precision - MAX_DECIMAL_PRECISION);
  return {
    kind: 'decimal',
    precision: precision - excess,
    scale: Math.max(scale - excess, Math.min(scale, LEAST_SCALE)),
  };
}
