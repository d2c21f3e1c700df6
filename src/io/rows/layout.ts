// The bytes of a .rows file, as docs/rows-file.md specifies them.

import { corrupt, overLimit } from '../../errors/failure.js';
import { MAX_ROW_BYTES } from '../../errors/limits.js';
import { concat, viewOf } from '../../row/bytes.js';
import { crc32 } from './crc32.js';

const MIB = 1024 * 1024;

export const VERSION = 1;
export const MAGIC = '\x89ROWS\r\n\x1a';
export const BLOCK_TAG = 'BLCK';
export const INDEX_TAG = 'INDX';
const END_MARK = 'ROWSEND\n';

export const CRC_BYTES = 4;
/** The magic, the version and the length of the schema. */
export const PREAMBLE_BYTES = 16;
export const BLOCK_HEADER_BYTES = 32;
const INDEX_HEAD_BYTES = 8;
const INDEX_ENTRY_BYTES = 12;
/** The total of rows and the index's own offset. */
const INDEX_TAIL_BYTES = 16;

export const MAX_SCHEMA_BYTES = 16 * MIB;
const MAX_PAYLOAD_BYTES = MAX_ROW_BYTES + MIB;

export const Codec = { none: 0, deflate: 1 } as const;

export interface BlockHeader {
  readonly number: number;
  readonly rowCount: number;
  readonly rawLength: number;
  readonly storedLength: number;
  readonly codec: number;
  readonly payloadCrc: number;
}

export interface IndexEntry {
  readonly offset: number;
  readonly rowCount: number;
}

const bytesOf = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

export const startsWith = (bytes: Uint8Array, tag: string): boolean =>
  bytesOf(tag).every((byte, index) => bytes[index] === byte);

function words(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  values.forEach((value, index) => viewOf(bytes).setUint32(4 * index, value, true));
  return bytes;
}

function sealed(...parts: Uint8Array[]): Uint8Array {
  const body = concat(parts);
  return concat([body, words(crc32(body))]);
}

/** Whether the bytes end in the checksum of the rest. */
export function isSealed(bytes: Uint8Array): boolean {
  const end = bytes.length - CRC_BYTES;
  return viewOf(bytes).getUint32(end, true) === crc32(bytes.subarray(0, end));
}

export function checkLength(what: string, length: number, limit: number): void {
  if (length > limit) throw overLimit(`${what} of ${length} bytes is over the limit of ${limit / MIB} MiB`);
}

export function fileHeader(schemaJson: string): Uint8Array {
  const schema = new TextEncoder().encode(schemaJson);
  checkLength('a schema', schema.length, MAX_SCHEMA_BYTES);
  return sealed(bytesOf(MAGIC), words(VERSION, schema.length), schema);
}

export function blockHeader(header: BlockHeader): Uint8Array {
  const { number, rowCount, rawLength, storedLength, codec, payloadCrc } = header;
  return sealed(bytesOf(BLOCK_TAG), words(number, rowCount, rawLength, storedLength, codec, payloadCrc));
}

export const isBlockHeader = (bytes: Uint8Array): boolean =>
  bytes.length === BLOCK_HEADER_BYTES && startsWith(bytes, BLOCK_TAG) && isSealed(bytes);

export function parseBlockHeader(bytes: Uint8Array): BlockHeader {
  if (!isBlockHeader(bytes)) throw corrupt('the header of the block is damaged');
  const word = (index: number): number => viewOf(bytes).getUint32(4 * index, true);
  const [rawLength, storedLength, codec] = [word(3), word(4), word(5)];
  checkLength('a payload', Math.max(rawLength, storedLength), MAX_PAYLOAD_BYTES);
  if (codec !== Codec.none && codec !== Codec.deflate) throw corrupt(`codec ${codec} is unknown`);
  if (codec === Codec.none && rawLength !== storedLength)
    throw corrupt('the two lengths of a plain block differ');
  return { number: word(1), rowCount: word(2), rawLength, storedLength, codec, payloadCrc: word(6) };
}

/** All that follows the last block. The blocks determine every byte of it, so a reader just compares. */
export function fileTrailer(entries: readonly IndexEntry[], indexOffset: number): Uint8Array {
  const index = new Uint8Array(INDEX_HEAD_BYTES + INDEX_ENTRY_BYTES * entries.length + INDEX_TAIL_BYTES);
  const view = viewOf(index);
  index.set(concat([bytesOf(INDEX_TAG), words(entries.length)]));
  let at = INDEX_HEAD_BYTES;
  let totalRows = 0;
  for (const { offset, rowCount } of entries) {
    view.setBigUint64(at, BigInt(offset), true);
    view.setUint32(at + 8, rowCount, true);
    at += INDEX_ENTRY_BYTES;
    totalRows += rowCount;
  }
  view.setBigUint64(at, BigInt(totalRows), true);
  view.setBigUint64(at + 8, BigInt(indexOffset), true);
  return concat([sealed(index), bytesOf(END_MARK)]);
}
