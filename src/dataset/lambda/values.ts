// What the compiler knows about the JavaScript value of an expression. The expression's plan says it all.

import { isInherited } from '../../codec/containers.js';
import { nullableNode } from '../../codec/nodes.js';
import { TEXT } from '../../codec/payloads.js';
import { type Plan, type StructPlan, isOptional } from '../../codec/plan.js';
import { DATE, TIMESTAMP, TIMESTAMP_NTZ } from '../../encoders/logical-types.js';
import { quote } from '../../errors/describe.js';
import { asFailure } from '../../errors/failure.js';
import { typeName } from '../../schema/type-name.js';
import type { Nothing } from '../api/types.js';
import { type Attribute, type Expr, mayFail, reference, withPlan } from '../expressions/expression.js';
import { literal } from '../expressions/literals.js';
import { VOID, isEnum, present } from '../expressions/members.js';
import { refuseNull } from '../expressions/read-as.js';
import { spell } from '../expressions/spell.js';
import { field } from '../expressions/structs.js';

/** Why a lambda is run rather than compiled. `reason` follows the word "because". */
export class Refusal {
  constructor(readonly reason: string) {}
}

/** An object or an array that exists only while compiling: the argument, or a literal. */
export interface Compound {
  readonly kind: 'compound';
  readonly isArray: boolean;
  readonly members: ReadonlyMap<string, Value>;
}

export type Value = Expr | Compound;

/** The type of the values that are there. `object` is never null or falsy. Of `custom`, nothing is known. */
export type JsType = 'number' | 'bigint' | 'string' | 'boolean' | 'nothing' | 'object' | 'custom';

export function typeOf({ plan }: Expr): JsType {
  const leaf = present(plan);
  if (leaf.op === 'scalar') {
    if (leaf.type.kind === 'void') return 'nothing';
    return leaf.scalar.accepts(true) ? 'boolean' : leaf.scalar.accepts(0n) ? 'bigint' : 'number';
  }
  if (isEnum(leaf) || (leaf.op === 'payload' && leaf.payload === TEXT)) return 'string';
  const isObject = leaf === TIMESTAMP || leaf.op === 'struct' || leaf.op === 'array' || leaf.op === 'map';
  return isObject ? 'object' : 'custom';
}

/** What a stored null reads as. */
export const nothingOf = (plan: Plan): Nothing => (isOptional(plan) ? undefined : null);

export const orNothing = (plan: Plan, nothing: Nothing): Plan => nullableNode(present(plan), nothing);

export const nothingLiteral = (nothing: Nothing, plan = VOID): Expr =>
  literal(nothing, orNothing(plan, nothing));

export const unsupported = (what: string): Refusal => new Refusal(`it uses ${what}`);

export function columnOf(value: Value): Expr {
  if (value.kind === 'compound') throw unsupported('an object as a value');
  return value;
}

/** For an expression whose nulls, and only those, read as null or undefined. */
export function transparent(value: Value): Expr {
  const expr = columnOf(value);
  if (typeOf(expr) !== 'custom' || [DATE, TIMESTAMP_NTZ].some((plan) => plan === present(expr.plan)))
    return expr;
  throw unsupported(`${spell(expr)}, a ${typeName(expr.plan.type)} that its encoder converts`);
}

const canFail = (value: Value): boolean =>
  value.kind === 'compound' ? [...value.members.values()].some(canFail) : mayFail(value);

/** For a value that the compiled form would not compute, though JavaScript does. */
export function checkDroppable(value: Value): void {
  if (canFail(value)) throw new Refusal('a part that may throw is not needed for its result');
}

/** As JavaScript does before it reads a property. */
export const dereferenced = (expr: Expr): Expr =>
  refuseNull(expr, () =>
    asFailure(new TypeError(`Cannot read properties of ${nothingOf(expr.plan)} (${spell(expr)})`)),
  );

const isPlain = (plan: Plan): plan is StructPlan =>
  plan.op === 'struct' && (plan.form.kind === 'object' || plan.form.kind === 'tuple');

const compoundOf = ({ form, fields }: StructPlan, column: (ordinal: number) => Expr): Compound => ({
  kind: 'compound',
  isArray: form.kind === 'tuple',
  members: new Map(fields.map(({ key }, ordinal) => [String(key), column(ordinal)])),
});

export function argumentOf(row: Plan, attributes: readonly Attribute[]): Value {
  if (row.op === 'struct' && row.form.kind === 'value') return reference(attributes[0]!);
  if (isPlain(row)) return compoundOf(row, (ordinal) => reference(attributes[ordinal]!));
  throw new Refusal('its argument is built by a class or a custom type');
}

/** The members of an object that is not null. */
export function membersOf(value: Value): Compound {
  if (value.kind === 'compound') return value;
  const plan = present(value.plan);
  if (!isPlain(plan)) throw unsupported(`a property of ${spell(value)}, a ${typeName(plan.type)}`);
  const struct = withPlan(dereferenced(value), plan);
  return compoundOf(plan, (ordinal) => field(struct, plan.type.fields[ordinal]!.name));
}

export function memberOf(value: Value, key: string): Value {
  if (value.kind === 'compound') checkDroppable(value);
  const member = membersOf(value).members.get(key);
  // An absent `constructor` reads as that of every object.
  if (member === undefined || isInherited(key))
    throw unsupported(`the property ${quote(key)}, which is not a column`);
  return member;
}
