import { Failure, type Step, mismatch, toError, within } from '../errors/failure.js';
import { Fault, Kind } from '../kernel/contract.js';
import { faultOf } from '../kernel/scan.js';
import { SLOT_BYTES, widthOf } from '../kernel/shape.js';
import type { DataType, DecimalType } from '../schema/data-type.js';
import { typeName } from '../schema/type-name.js';
import { bigEndian } from './bytes.js';
import { formatDecimal } from './decimal.js';
import { checkPointer, int32At, isNullIn, loadScalar } from './in-place.js';
import { BOOLEAN, BYTE, DOUBLE, FLOAT, INT, LONG, SHORT, type Scalar } from './scalars.js';
import { kindOf } from './storage.js';

/** Wide decimals and calendar intervals keep this much in a row, null or not. */
export const RESERVED_BYTES = 16;

/** Where the cells of a row or an array lie in its bytes. */
export interface CellLayout {
  readonly count: number;
  readonly bitmap: number;
  readonly first: number;
  readonly width: number;
  typeAt(index: number): DataType;
  stepTo(index: number): Step;
}

let utf8: TextDecoder | undefined;

/**
 * Typed getters over the fields of a row or the elements of an array, reading its bytes in place. As in Spark,
 * the getter of a number gives 0 for null, so ask `isNullAt` first.
 */
export abstract class Cells {
  /** The bytes themselves, not a copy. */
  readonly bytes: Uint8Array;
  /** @internal */
  protected readonly layout: CellLayout;

  /** @internal */
  protected constructor(bytes: Uint8Array, layout: CellLayout) {
    this.bytes = bytes;
    this.layout = layout;
  }

  /** Whether the cell is null. */
  isNullAt(index: number): boolean {
    return this.at(index, () => isNullIn(this.bytes, this.layout.bitmap, index));
  }

  /** Reads a boolean. */
  getBoolean(index: number): boolean {
    return this.#scalar(index, BOOLEAN);
  }

  /** Reads a byte. */
  getByte(index: number): number {
    return this.#scalar(index, BYTE);
  }

  /** Reads a short. */
  getShort(index: number): number {
    return this.#scalar(index, SHORT);
  }

  /** Reads an int, a date as days, or a year-month interval as months. */
  getInt(index: number): number {
    return this.#scalar(index, INT);
  }

  /** Reads a long, or the count that stands for a timestamp, a time or a day-time interval. */
  getLong(index: number): bigint {
    return this.#scalar(index, LONG);
  }

  /** Reads a float. */
  getFloat(index: number): number {
    return this.#scalar(index, FLOAT);
  }

  /** Reads a double. */
  getDouble(index: number): number {
    return this.#scalar(index, DOUBLE);
  }

  /** Reads a decimal as text such as `'-12.50'`. */
  getDecimal(index: number): string | null {
    return this.unlessNull(index, 'decimal', (type: DecimalType, slot) => {
      const isCompact = kindOf(type) === Kind.Long;
      const unscaled = isCompact
        ? loadScalar(LONG, this.bytes, slot, SLOT_BYTES)
        : wideDecimalOf(this.payload(slot));
      return formatDecimal(unscaled, type);
    });
  }

  /** Reads a string. */
  getString(index: number): string | null {
    utf8 ??= new TextDecoder('utf-8', { ignoreBOM: true });
    // Browsers refuse to decode shared memory, so the bytes are copied first.
    return this.unlessNull(index, 'string', (_, slot) => utf8!.decode(new Uint8Array(this.payload(slot))));
  }

  /** Reads a copy of a binary value. */
  getBinary(index: number): Uint8Array | null {
    return this.unlessNull(index, 'binary', (_, slot) => new Uint8Array(this.payload(slot)));
  }

  /** @internal Checks the index, and names the cell in any failure. */
  protected at<T>(index: number, work: (type: DataType, slot: number) => T): T {
    const { layout } = this;
    if (!Number.isInteger(index) || index < 0 || index >= layout.count) {
      throw toError(mismatch(`an index below ${layout.count}`, index, ''));
    }
    try {
      if (this.bytes.length === 0) throw faultOf(Fault.Size);
      return work(layout.typeAt(index), layout.first + index * layout.width);
    } catch (thrown) {
      throw toError(within(thrown, layout.stepTo(index)));
    }
  }

  /** @internal */
  protected unlessNull<Type extends DataType, T>(
    index: number,
    kind: Type['kind'],
    read: (type: Type, slot: number) => T,
  ): T | null {
    return this.at(index, (type, slot) => {
      if (type.kind !== kind) throw wrongType(type, kind);
      return isNullIn(this.bytes, this.layout.bitmap, index) ? null : read(type as Type, slot);
    });
  }

  /** @internal */
  protected payload(slot: number, size = int32At(this.bytes, slot)): Uint8Array {
    const { first, count, width } = this.layout;
    const offset = int32At(this.bytes, slot + 4);
    checkPointer(offset, size, first + count * width, this.bytes.length);
    return this.bytes.subarray(offset, offset + size);
  }

  #scalar<T>(index: number, scalar: Scalar<T>): T {
    return this.at(index, (type, slot) => {
      checkScalar(type, scalar);
      return loadScalar(scalar, this.bytes, slot, widthOf(scalar.kind));
    });
  }
}

export const wrongType = (type: DataType, asked: string): Failure =>
  new Failure('SCHEMA_MISMATCH', `expected a column of ${asked}, but it is of ${typeName(type)}`);

export function checkScalar(type: DataType, scalar: Scalar): void {
  if (kindOf(type) !== scalar.kind || type.kind === 'decimal') throw wrongType(type, scalar.name);
}

function wideDecimalOf(bytes: Uint8Array): bigint {
  if (bytes.length === 0 || bytes.length > RESERVED_BYTES) throw faultOf(Fault.PayloadSize);
  return bigEndian(bytes);
}
