// Writes the records that `assembly/row/shape.ts` reads.

import { Kind } from './contract.js';
import { type Workspace, workspace } from './workspace.js';

/** A shape as int32 words. */
export type ShapeWords = readonly number[];

/** One field of a struct's shape. */
export interface ShapeField {
  readonly ordinal: number;
  readonly nullable: boolean;
  readonly words: ShapeWords;
}

const INT_BYTES = 4;
const MEMBER_WORDS = 3;
export const SLOT_BYTES = 8;

const NARROW_WIDTHS: Partial<Record<Kind, number>> = {
  [Kind.Boolean]: 1,
  [Kind.Byte]: 1,
  [Kind.Short]: 2,
  [Kind.Int]: 4,
  [Kind.Float]: 4,
};

/** Bytes taken as an array's element. */
export const widthOf = (kind: Kind): number => NARROW_WIDTHS[kind] ?? SLOT_BYTES;

export const isPointer = (kind: Kind): boolean => kind >= Kind.Text;

export const slotOffset = (fieldCount: number, ordinal: number): number =>
  workspace().kernel.slotOffset(fieldCount, ordinal);

/** The size of a row's null bits and slots. */
export const fixedBytesOf = (fieldCount: number): number => slotOffset(fieldCount, fieldCount);

export const elementsOffset = (count: number): number => workspace().kernel.elementsOffset(count);

export const leafShape = (kind: Kind): ShapeWords => [kind, widthOf(kind)];

export const arrayShape = (element: ShapeWords, containsNull: boolean): ShapeWords => [
  ...leafShape(Kind.Array),
  Number(containsNull),
  ...element,
];

export function mapShape(keys: ShapeWords, values: ShapeWords): ShapeWords {
  const head = leafShape(Kind.Map);
  return [...head, (head.length + 1 + keys.length) * INT_BYTES, ...keys, ...values];
}

/**
 * `fields` are in slot order, and may leave out those that no one reads. Coding visits only the pointers among
 * them. Hashing visits all, and sees wide decimals as bytes, so it cannot tell their reserved room from leftovers.
 * A UUID is coded like any struct, and printed when it is scanned.
 */
export function structShape(
  fieldCount: number,
  fields: readonly ShapeField[],
  use: 'coding' | 'uuid' | 'hashing',
): ShapeWords {
  const members = use === 'hashing' ? fields : fields.filter(({ words }) => isPointer(words[0]!));
  let distance = members.length * MEMBER_WORDS;
  const memberWords = members.flatMap(({ ordinal, words }) => {
    const member = [ordinal, slotOffset(fieldCount, ordinal), distance * INT_BYTES];
    distance += words.length - MEMBER_WORDS;
    return member;
  });
  return [
    ...leafShape(Kind.Struct),
    fieldCount,
    fixedBytesOf(fieldCount),
    members.length,
    Number(use !== 'hashing' && fields.length === fieldCount),
    Number(fields.some(({ nullable }) => nullable)),
    Number(use === 'uuid'),
    ...maskOf(fieldCount, fields),
    ...memberWords,
    ...members.flatMap(({ words }) => words),
  ];
}

function maskOf(fieldCount: number, fields: readonly ShapeField[]): Int32Array {
  const mask = new Uint8Array(fixedBytesOf(fieldCount));
  for (const { ordinal, nullable, words } of fields) {
    const slot = slotOffset(fieldCount, ordinal);
    mask.fill(0xff, slot, slot + widthOf(words[0]!));
    if (nullable) mask[ordinal >> 3]! |= 1 << (ordinal & 7);
  }
  return new Int32Array(mask.buffer);
}

/** Changes whenever installed shapes are lost. Shapes hold a number, so that they pin no workspace. */
let generation = 0;

/** A shape that is copied into the kernel's memory on demand, and stays there until the room is needed. */
export class Shape {
  readonly #bytes: Uint8Array;
  #address = 0;
  #generation = -1;

  constructor(words: ShapeWords) {
    this.#bytes = new Uint8Array(Int32Array.from(words).buffer);
  }

  /** Good until the next call of this method on any shape. */
  addressIn(space: Workspace): number {
    const isInstalled = this.#generation === generation && space.shapesEnd > space.shapesStart;
    return isInstalled ? this.#address : this.#install(space);
  }

  #install(space: Workspace): number {
    if (space.shapesEnd + this.#bytes.length > space.stackStart) space.shapesEnd = space.shapesStart;
    if (space.shapesEnd === space.shapesStart) generation++;
    this.#address = space.shapesEnd;
    this.#generation = generation;
    space.bytes.set(this.#bytes, this.#address);
    space.shapesEnd += this.#bytes.length;
    return this.#address;
  }
}
