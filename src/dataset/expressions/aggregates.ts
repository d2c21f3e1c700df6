import type { Plan } from '../../codec/plan.js';
import { calculateDecimals } from '../../column/arithmetic.js';
import { and, listBits } from '../../column/bits.js';
import { decimalVector, unscaledValues } from '../../column/decimals.js';
import { Extremes } from '../../column/extremes.js';
import { Grouper } from '../../column/grouper.js';
import { take, takeRows } from '../../column/take.js';
import { Totals } from '../../column/totals.js';
import { ALL, type Rows, type Vector, vector } from '../../column/vector.js';
import { decimalPlan } from '../../encoders/logical-types.js';
import type { Arena } from '../../kernel/column-arena.js';
import { Arithmetic } from '../../kernel/column-contract.js';
import { type DataType, type DecimalType, MAX_DECIMAL_PRECISION } from '../../schema/data-type.js';
import { isFloating } from '../../schema/numbers.js';
import { checkNumber } from './arithmetic.js';
import { castNumber, isBigint } from './casts.js';
import { checkOrdered } from './comparison.js';
import { type Expr, type Operation, argsOf, call, invalidQuery } from './expression.js';
import type { Frame } from './frame.js';
import { DOUBLE, INT, LONG, SAFE_LONG, orNull } from './members.js';
import { named, spell } from './spell.js';

/** The state of one aggregate, for all groups. */
export interface Accumulator {
  /** Where `ids` is undefined, all rows are in group 0. `values` is undefined for `count()`. */
  add(frame: Frame, values: Vector | undefined, ids: Rows | undefined, groupCount: number): void;
  results(groupCount: number): Vector;
}

/** Stands in an expression until `agg` takes it out. */
export class Aggregation implements Operation {
  constructor(
    readonly spell: Operation['spell'],
    readonly start: (arena: Arena) => Accumulator,
  ) {}

  evaluate(): never {
    throw invalidQuery('an aggregate may be used only in agg()');
  }
}

export const isAggregate = (expr: Expr): boolean =>
  expr.kind === 'call' && expr.operation instanceof Aggregation;

export function checkNoAggregate(expr: Expr): Expr {
  if (isAggregate(expr))
    throw invalidQuery(
      `${spell(expr)} is an aggregate, which may be used only in agg(), and not inside another`,
    );
  argsOf(expr).forEach(checkNoAggregate);
  return expr;
}

const aggregate = (spell: Operation['spell'], args: Expr[], plan: Plan, start: Aggregation['start']): Expr =>
  call(new Aggregation(spell, start), args.map(checkNoAggregate), plan);

type Step = (totals: Totals, frame: Frame, values: Vector | undefined, ids: Rows | undefined) => void;

function totalling(
  arena: Arena,
  step: Step,
  finish: (totals: Totals, groupCount: number) => Vector,
): Accumulator {
  const totals = new Totals(arena);
  return {
    add(frame, values, ids, groupCount) {
      totals.reserve(groupCount);
      step(totals, frame, values, ids);
    },
    results(groupCount) {
      totals.reserve(groupCount);
      return finish(totals, groupCount);
    },
  };
}

const wantedBits = ({ arena, mask, length }: Frame, values: Vector | undefined): number =>
  and(arena, mask, values?.validity ?? ALL, length);

const countRows: Step = (totals, frame, values, ids) =>
  totals.count(ids, wantedBits(frame, values), frame.length);
const sumRows: Step = (totals, frame, values, ids) => totals.sum(ids, frame.mask, values!);
const counts = (totals: Totals, groupCount: number): Vector => totals.counts(groupCount);

/** Of the rows, or of the values that are not null. */
export const count = (...args: [Expr] | []): Expr =>
  aggregate(
    (arg = '1') => `count(${arg})`,
    args,
    SAFE_LONG,
    (arena) => totalling(arena, countRows, counts),
  );

export const countDistinct = (expr: Expr): Expr =>
  aggregate(
    (arg) => `count(DISTINCT ${arg})`,
    [checkOrdered(expr)],
    SAFE_LONG,
    (arena) => {
      let pairs: Grouper | undefined;
      const countNew: Step = (totals, frame, values, ids) => {
        const rows = listBits(arena, wantedBits(frame, values), frame.length);
        const groups = ids && takeRows(arena, ids, rows);
        const keys = [
          take(arena, values!, rows),
          ...(groups ? [vector(INT.type, rows.count, { values: groups.at })] : []),
        ];
        pairs ??= new Grouper(
          arena,
          keys.map(({ type }) => type),
        );
        const { firstRows } = pairs.add(keys, rows.count);
        totals.count(groups && takeRows(arena, groups, firstRows), ALL, firstRows.count);
      };
      return totalling(arena, countNew, counts);
    },
  );

const widenedBy = ({ precision, scale }: DecimalType, digits: number, decimals: number): DecimalType => ({
  kind: 'decimal',
  precision: Math.min(precision + digits, MAX_DECIMAL_PRECISION),
  scale: Math.min(scale + decimals, MAX_DECIMAL_PRECISION),
});

/** The digits that Spark adds to a decimal's type. */
const SUM_DIGITS = 10;
const AVERAGE_DIGITS = 4;

function sumPlan(plan: Plan): Plan {
  if (plan.type.kind === 'decimal') return decimalPlan(widenedBy(plan.type, SUM_DIGITS, 0));
  return isFloating(plan.type) ? DOUBLE : isBigint(plan) ? LONG : SAFE_LONG;
}

/** The kernel adds decimals in 128 bits, which hold more digits than their type may. */
const checked = (arena: Arena, sums: Vector, type: DataType): Vector =>
  type.kind === 'decimal' ? decimalVector(arena, type, unscaledValues(arena, sums)) : sums;

export function sum(expr: Expr): Expr {
  const plan = sumPlan(checkNumber(expr).plan);
  return aggregate(named('sum'), [expr], orNull(plan), (arena) =>
    totalling(arena, sumRows, (totals, groupCount) =>
      checked(arena, totals.sums(plan.type, groupCount), plan.type),
    ),
  );
}

export function avg(expr: Expr): Expr {
  const { type } = checkNumber(expr).plan;
  // Longs are added as doubles, so that their average cannot overflow.
  const added = type.kind === 'long' ? castNumber(expr, DOUBLE) : expr;
  const sumType = sumPlan(added.plan).type;
  const quotient = type.kind === 'decimal' ? widenedBy(type, AVERAGE_DIGITS, AVERAGE_DIGITS) : undefined;
  return aggregate(named('avg'), [added], orNull(quotient ? decimalPlan(quotient) : DOUBLE), (arena) =>
    totalling(arena, sumRows, (totals, groupCount) =>
      quotient
        ? calculateDecimals(
            arena,
            Arithmetic.Divide,
            totals.sums(sumType, groupCount),
            totals.counts(groupCount),
            quotient,
          )
        : totals.averages(sumType, groupCount),
    ),
  );
}

const extreme = (name: string, wantsGreatest: boolean) => (expr: Expr) =>
  aggregate(named(name), [checkOrdered(expr)], orNull(expr.plan), (arena) => {
    const extremes = new Extremes(arena, expr.plan.type, wantsGreatest);
    return {
      add: ({ mask }, values, ids, groupCount) => extremes.add(ids, mask, values!, groupCount),
      results: (groupCount) => extremes.results(groupCount),
    };
  });

export const min = extreme('min', false);
export const max = extreme('max', true);
