// A shape is the part of a schema that the kernel needs. `src/kernel/shape.ts` writes these records.
// They refer to each other by distance, so a shape works wherever it is copied.

import { Kind } from '../../src/kernel/contract';

@unmanaged
export class Shape {
  kind: Kind;
  /** Bytes taken as an array's element. */
  width: usize;
}

/** The element's shape follows. */
@unmanaged
export class ArrayShape extends Shape {
  containsNull: u32;

  @inline
  get element(): Shape {
    return changetype<Shape>(changetype<usize>(this) + offsetof<ArrayShape>());
  }
}

/** The shapes of the key array and of the value array follow. */
@unmanaged
export class MapShape extends Shape {
  valuesDistance: usize;

  @inline
  get keys(): ArrayShape {
    return changetype<ArrayShape>(changetype<usize>(this) + offsetof<MapShape>());
  }

  @inline
  get values(): ArrayShape {
    return changetype<ArrayShape>(changetype<usize>(this) + this.valuesDistance);
  }
}

/** A field that the kernel must visit. */
@unmanaged
export class Member {
  ordinal: usize;
  slotOffset: usize;
  distance: usize;

  @inline
  get shape(): Shape {
    return changetype<Shape>(changetype<usize>(this) + this.distance);
  }
}

/** The mask follows, then the members in slot order, then their shapes. */
@unmanaged
export class StructShape extends Shape {
  fieldCount: usize;
  fixedBytes: usize;
  memberCount: usize;
  /** Set when the members include every pointer field, so that they account for the whole row. */
  complete: u32;
  containsNull: u32;
  isUuid: u32;

  /** As long as the fixed part: ones where a field may have bits, zeros where there is padding. */
  @inline
  get mask(): usize {
    return changetype<usize>(this) + offsetof<StructShape>();
  }

  @inline
  member(index: usize): Member {
    return changetype<Member>(this.mask + this.fixedBytes + index * offsetof<Member>());
  }
}

@inline
export function isPointer(kind: Kind): bool {
  return kind >= Kind.Text;
}

@inline
export function isReserved(kind: Kind): bool {
  return kind == Kind.WideDecimal || kind == Kind.Interval;
}
