// UUIDs that the kernel prints while it scans them, which is several times as fast as a transform.

import { UuidText } from '../kernel/contract.js';
import { textBetween } from '../kernel/gathered-text.js';
import { HALVES } from '../row/scalars.js';
import { nullInStruct } from './containers.js';
import type { Read } from './payloads.js';
import type { Plan, StructPlan } from './plan.js';

const BOTH_NULL_BITS = 0b11;

/** The struct under a UUID's plan, unless binding has found its longs in other places or of other types. */
export function uuidStructOf(plan: Plan): StructPlan | undefined {
  if (plan.op !== 'transform' || plan.name !== 'uuid' || plan.base.op !== 'struct') return undefined;
  const isAsWritten = plan.base.fields.every(
    ({ ordinal, plan: half }, index) => ordinal === index && half.op === 'scalar' && half.scalar === HALVES,
  );
  return isAsWritten && plan.base.type.fields.length === 2 ? plan.base : undefined;
}

export const uuidReader =
  (struct: StructPlan): Read =>
  (space, slot) => {
    const row = space.view.getInt32(slot, true);
    if ((space.view.getInt32(row, true) & BOTH_NULL_BITS) !== 0) throw nullInStruct(space, row, struct);
    const start = space.view.getInt32(row + UuidText.StartAt, true);
    return textBetween(space, start, start + UuidText.Units);
  };
