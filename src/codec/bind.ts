// Rewrites a plan to read rows that were written under another schema. The result is a plan like any other, so it
// compiles to code that is as fast, and that never visits a column it does not name.

import { quote } from '../errors/describe.js';
import { Failure, within } from '../errors/failure.js';
import { suggestColumns } from '../errors/suggest.js';
import { canUpCast } from '../schema/cast.js';
import type { DataType, Struct } from '../schema/data-type.js';
import { typeName } from '../schema/type-name.js';
import { rawLeaf } from './leaves.js';
import { type ArrayPlan, type FieldPlan, type Plan, type StructPlan, isOptional, stepTo } from './plan.js';
import { upCast } from './up-cast.js';

/** Makes names that should match equal. */
type Fold = (name: string) => string;

interface Context {
  readonly fold: Fold;
  /** The plans that enclose this one, innermost first, each with what it was bound to once that is known. */
  readonly outer?: { readonly plan: Plan; readonly context: Context; bound?: Plan };
}

export const bind = (row: Plan, schema: Struct, caseSensitive: boolean): Plan =>
  bindPlan(row, schema, { fold: caseSensitive ? (name) => name : (name) => name.toLowerCase() });

const cannotBind = (problem: string): Failure => new Failure('SCHEMA_MISMATCH', problem);

function bindPlan(plan: Plan, type: DataType, context: Context): Plan {
  const outer: Context['outer'] = { plan, context };
  return (outer.bound = bindParts(plan, type, { fold: context.fold, outer }));
}

/**
 * No schema says how a nested row was written. If its plan also encloses it, the type is recursive, and the writer
 * stored it as it stored that one.
 */
function bindNestedRow(plan: Plan, context: Context): Plan {
  for (let { outer } = context; outer !== undefined; { outer } = outer.context) {
    if (outer.plan === plan) return outer.bound!;
  }
  return bindPlan(plan, plan.type, context);
}

function bindParts(plan: Plan, type: DataType, context: Context): Plan {
  if (plan.op === 'payload' && plan.payload.rebind && type.kind === 'binary') {
    return { ...plan, payload: plan.payload.rebind((nested) => bindNestedRow(nested, context)) };
  }
  if ('base' in plan) return { ...plan, type, base: bindPlan(plan.base, type, context) };
  if (type.kind === 'void') return rawLeaf(type);
  if (plan.op === 'struct' && type.kind === 'struct') return bindStruct(plan, type, context);
  if (plan.op === 'array' && type.kind === 'array')
    return bindArray(plan, type.elementType, type.containsNull, context);
  if (plan.op === 'map' && type.kind === 'map') {
    const keys = bindArray(plan.keys, type.keyType, false, context);
    return {
      ...plan,
      type,
      keys,
      values: bindArray(plan.values, type.valueType, type.valueContainsNull, context),
    };
  }
  if ((plan.op === 'scalar' || plan.op === 'payload') && canUpCast(type, plan.type))
    return upCast(type, plan);
  throw cannotBind(`expected ${typeName(plan.type)} or a type that widens to it, got ${typeName(type)}`);
}

const bindArray = (
  plan: ArrayPlan,
  elementType: DataType,
  containsNull: boolean,
  context: Context,
): ArrayPlan => ({
  ...plan,
  type: { kind: 'array', elementType, containsNull },
  element: bindPlan(plan.element, elementType, context),
});

function bindStruct(plan: StructPlan, type: Struct, context: Context): StructPlan {
  const byPosition = plan.form.kind === 'tuple' || plan.form.kind === 'value';
  const names = type.fields.map(({ name }) => name);
  if (byPosition && names.length !== plan.fields.length) {
    throw cannotBind(
      `expected ${countOfColumns(plan.fields.length)}, got ${names.length}: ${names.map(quote).join(', ')}`,
    );
  }
  const findColumn = columnFinder(names, context.fold);
  const fields = plan.fields.map((field, position): FieldPlan => {
    const { key } = field;
    try {
      const ordinal = byPosition ? position : findColumn(String(key));
      if (ordinal !== undefined)
        return { key, ordinal, plan: bindPlan(field.plan, type.fields[ordinal]!.dataType, context) };
      const fallback = withoutColumn(field.plan);
      if (fallback === undefined) throw missingColumn(String(key), names);
      return { key, ordinal, plan: fallback };
    } catch (thrown) {
      throw within(thrown, stepTo(plan, field));
    }
  });
  return { ...plan, type, fields };
}

const countOfColumns = (count: number): string => (count === 1 ? 'one column' : `${count} columns`);

export const missingColumn = (name: string, available: readonly string[]): Failure =>
  cannotBind(
    `no such column; ${suggestColumns(name, available)}; use Encoders.optional or Encoders.withDefault if it may be missing`,
  );

/** A column serves one field, because scanning rewrites its payload for that field's plan. */
function columnFinder(names: readonly string[], fold: Fold): (name: string) => number | undefined {
  const ordinals = new Map<string, number[]>();
  for (const [ordinal, name] of names.entries()) {
    if (!ordinals.has(fold(name))) ordinals.set(fold(name), []);
    ordinals.get(fold(name))!.push(ordinal);
  }
  const taken = new Set<number>();
  return (name) => {
    const [ordinal, other] = ordinals.get(fold(name)) ?? [];
    if (ordinal === undefined) return undefined;
    const first = quote(names[ordinal]!);
    if (other !== undefined) {
      const wayOut = names[ordinal] === names[other] ? '' : '; pass { caseSensitive: true }';
      throw cannotBind(`the name is ambiguous between ${first} and ${quote(names[other]!)}${wayOut}`);
    }
    if (taken.has(ordinal))
      throw cannotBind(`two fields match the column ${first}; pass { caseSensitive: true }`);
    taken.add(ordinal);
    return ordinal;
  };
}

/** What a field reads as when the writer had no such column, if it can do without. */
function withoutColumn(plan: Plan): Plan | undefined {
  const { type } = plan;
  if (plan.op === 'default')
    return { op: 'constant', type, nullable: isOptional(plan), value: plan.fallback };
  if (!('base' in plan)) return undefined;
  const base = withoutColumn(plan.base);
  if (plan.op === 'transform') return base && { ...plan, base };
  return (
    base ?? (isOptional(plan) ? { op: 'constant', type, nullable: true, value: () => undefined } : undefined)
  );
}
