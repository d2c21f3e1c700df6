// Compiled by both TypeScript and AssemblyScript, so that the two sides cannot disagree.

/** How Arrow lays a column's values out. Layouts from `Int8` to `Int128` have a fixed width in bytes. */
export const enum Layout {
  Bit,
  Int8,
  Int16,
  Int32,
  Int64,
  Float32,
  Float64,
  Int128,
  Bytes,
  Struct,
  List,
}

export const enum BitOp {
  And,
  Or,
  AndNot,
}

/** The other comparisons are these with the sides swapped, or the result inverted. */
export const enum Test {
  Equal,
  Less,
  LessOrEqual,
  StartsWith,
  EndsWith,
  Contains,
}

export const enum Arithmetic {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
}

/** What a hash table does with a key. */
export const enum Interning {
  /** Gives every new key an id, null too. */
  All,
  /** Gives every new key an id, and null none. */
  Values,
  /** Only finds the ids of known keys. */
  Known,
}

/** The int32 words of a hash table's record. */
export const enum TableWord {
  Slots,
  SlotCount,
  KeyCount,
  KeyOffsets,
  KeyBytes,
  Length,
}

/* eslint-disable @typescript-eslint/no-duplicate-enum-values -- unrelated sizes may be equal */
export const enum Size {
  /** Rows that a vector loop takes at once. A constant operand is repeated this many times. */
  Stride = 16,
  HashSlot = 16,
  /** A group's running total: an int64 count, then a sum of up to 16 bytes. */
  Total = 24,
  /** The address and size of a payload in a row. Address 0 is null. */
  Span = 8,
  SortItem = 16,
}

/** In place of a row's number or an id. */
export const NONE = -1;

/** The primes of xxHash32 that its stripes use. */
export const enum XxPrime {
  First = 0x9e3779b1 | 0,
  Second = 0x85ebca77 | 0,
}
