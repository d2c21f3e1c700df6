// What the kernel is told about a plan, and what its complaints mean in the plan's terms.

import type { Failure, Step } from '../errors/failure.js';
import { Kind } from '../kernel/contract.js';
import { lastFault } from '../kernel/scan.js';
import {
  type ShapeWords,
  arrayShape,
  fixedBytesOf,
  isPointer,
  leafShape,
  mapShape,
  structShape,
} from '../kernel/shape.js';
import type { Workspace } from '../kernel/workspace.js';
import { kindOf } from '../row/storage.js';
import { type Plan, type StructPlan, physicalOf, stepTo, storedFields } from './plan.js';
import { uuidStructOf } from './uuid-text.js';

export function shapeOf(plan: Plan): ShapeWords {
  switch (plan.op) {
    case 'scalar':
      return leafShape(plan.scalar.kind);
    case 'payload':
      return leafShape(plan.payload.kind);
    case 'constant':
      return leafShape(Kind.Long);
    case 'array':
      return arrayShape(shapeOf(plan.element), plan.element.nullable);
    case 'map':
      return mapShape(shapeOf(plan.keys), shapeOf(plan.values));
    case 'struct':
      return shapeOfStruct(plan, 'coding');
    default: {
      const uuid = uuidStructOf(plan);
      return uuid ? shapeOfStruct(uuid, 'uuid') : shapeOf(plan.base);
    }
  }
}

function shapeOfStruct(struct: StructPlan, use: 'coding' | 'uuid'): ShapeWords {
  const fields = storedFields(struct).map(({ ordinal, plan }) => ({
    ordinal,
    nullable: plan.nullable,
    words: shapeOf(plan),
  }));
  return structShape(struct.type.fields.length, fields, use);
}

/** Why the last scan of `plan` failed. A batch's trail starts with a row, counted here from `firstRow`. */
export function scanFailure(space: Workspace, plan: Plan, firstRow?: number): Failure {
  const failure = lastFault(space);
  const trail = failure.steps.splice(0).reverse() as number[];
  const row = firstRow === undefined ? [] : [firstRow + trail.shift()!];
  failure.steps.push(...[...row, ...stepsAlong(plan, trail)].reverse());
  return failure;
}

function stepsAlong(plan: Plan, [next, ...rest]: readonly number[]): Step[] {
  const node = physicalOf(plan);
  if (next === undefined) return [];
  if (node.op === 'array') return [next, ...stepsAlong(node.element, rest)];
  if (node.op === 'map') {
    const half = next === 0 ? 'keys' : 'values';
    return [half, ...stepsAlong(node[half], rest)];
  }
  if (node.op !== 'struct') return [];
  const field = node.fields.find(({ ordinal }) => ordinal === next)!;
  const step = stepTo(node, field);
  return [...(step === undefined ? [] : [step]), ...stepsAlong(field.plan, rest)];
}

/** The size of every row of a struct that has no pointers. */
export function fixedSizeOf(plan: Plan): number | undefined {
  if (plan.op !== 'struct') return undefined;
  const { fields } = plan.type;
  return fields.some(({ dataType }) => isPointer(kindOf(dataType))) ? undefined : fixedBytesOf(fields.length);
}
