// Steps through one column chunk, a page at a time. hyparquet decodes the pages. Its own assembly of rows is not
// used, because it turns decimals into doubles and the keys of maps into strings.

import type { ColumnMetaData, Compressors, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage, readDataPageV2 } from 'hyparquet/src/datapage.js';
import { readPlain } from 'hyparquet/src/plain.js';
import { corrupt, overLimit } from '../../errors/failure.js';
import { MAX_ROW_BYTES } from '../../errors/limits.js';
import { concat, viewOf } from '../../row/bytes.js';
import { checkPage } from './runs.js';
import type { Leaf } from './tree.js';

/** Writers aim at pages of 1 MiB or 20,000 values. The limits stop a false header before memory is reserved. */
const MAX_PAGE_BYTES = MAX_ROW_BYTES;
const MAX_PAGE_VALUES = 2 ** 25;

type Decoder = Parameters<typeof readDataPage>[2];

type Page = ReturnType<typeof readDataPage>;

export class Cursor {
  readonly #leaf: Leaf;
  readonly #decoder: Decoder;
  readonly #bytes: Uint8Array;
  readonly #reader: { view: DataView; offset: number };
  /** Entries in the pages that are not read yet. */
  #unread: number;
  #dictionary: ArrayLike<unknown> = [];
  /** Both are empty where every entry is at the highest level of definition, and starts a row. */
  #definitions: readonly number[] = [];
  #repetitions: readonly number[] = [];
  #values: ArrayLike<unknown> = [];
  #entryCount = 0;
  #entry = 0;
  #value = 0;

  constructor(leaf: Leaf, meta: ColumnMetaData, bytes: Uint8Array, compressors: Compressors) {
    const { element, path } = leaf.ancestry.at(-1)!;
    this.#leaf = leaf;
    this.#bytes = bytes;
    this.#reader = { view: viewOf(bytes), offset: 0 };
    this.#unread = Number(meta.num_values);
    this.#decoder = {
      pathInSchema: path,
      type: element.type!,
      element,
      schemaPath: leaf.ancestry,
      codec: meta.codec,
      parsers: DEFAULT_PARSERS,
      compressors,
    };
  }

  get isDone(): boolean {
    while (this.#entry === this.#entryCount) {
      if (this.#unread === 0) return true;
      this.#readPage();
    }
    return false;
  }

  /** How far down the next entry's path is present. */
  definition(): number {
    if (this.isDone) throw corrupt('the column has too few values');
    return this.#definitions.length === 0 ? this.#leaf.definition : this.#definitions[this.#entry]!;
  }

  /** Which list the next entry goes on with. 0 starts a row. */
  repetition(): number {
    return this.isDone ? 0 : (this.#repetitions[this.#entry] ?? 0);
  }

  /** The next entry's value, or null where it has none. */
  take(): unknown {
    const isPresent = this.definition() === this.#leaf.definition;
    this.#entry++;
    if (isPresent && this.#value >= this.#values.length) throw corrupt('a page has too few values');
    return isPresent ? this.#values[this.#value++] : null;
  }

  #readPage(): void {
    const reader = this.#reader;
    const header = parquetHeader(reader);
    const size = header.compressed_page_size;
    if (!(size >= 0 && reader.offset + size <= this.#bytes.length))
      throw corrupt('a page passes the end of its column');
    const count = checkedCount(header);
    const stored = this.#bytes.subarray(reader.offset, (reader.offset += size));
    if (header.type === 'DICTIONARY_PAGE') {
      const { type, element } = this.#decoder;
      const page = { view: viewOf(this.#inflate(stored, header.uncompressed_page_size)), offset: 0 };
      if (count > 8 * page.view.byteLength) throw corrupt('a dictionary is too short for its values');
      this.#dictionary = this.#converted(readPlain(page, type, count, element.type_length));
    } else if (header.type !== 'INDEX_PAGE') {
      if (count > this.#unread) throw corrupt('a page has more values than its column');
      this.#readData(stored, header);
      this.#unread -= count;
      this.#entryCount = count;
      this.#entry = this.#value = 0;
    }
  }

  #readData(stored: Uint8Array, header: PageHeader): void {
    const first = header.data_page_header;
    const page = first ? this.#readVersion1(stored, header) : this.#readVersion2(stored, header);
    this.#definitions = page.definitionLevels ?? [];
    this.#repetitions = page.repetitionLevels;
    const isIndexed = (first ?? header.data_page_header_v2)!.encoding.endsWith('_DICTIONARY');
    this.#values = isIndexed
      ? lookUp(page.dataPage as number[], this.#dictionary)
      : this.#converted(page.dataPage);
  }

  #readVersion1(stored: Uint8Array, header: PageHeader): Page {
    const own = header.data_page_header!;
    const bytes = this.#inflate(stored, header.uncompressed_page_size);
    checkPage(bytes, this.#leaf, own.encoding, own.num_values);
    return readDataPage(bytes, own, this.#decoder);
  }

  /** Only what follows the levels is compressed. */
  #readVersion2(stored: Uint8Array, header: PageHeader): Page {
    const own = header.data_page_header_v2!;
    const levelBytes = [own.repetition_levels_byte_length, own.definition_levels_byte_length];
    const start = levelBytes[0]! + levelBytes[1]!;
    const size = header.uncompressed_page_size - start;
    const isCompressed = own.is_compressed !== false && size > 0;
    const bytes = isCompressed
      ? concat([stored.subarray(0, start), this.#inflate(stored.subarray(start), size)])
      : stored;
    checkPage(bytes, this.#leaf, own.encoding, own.num_values, levelBytes);
    return readDataPageV2(
      bytes,
      { ...header, data_page_header_v2: { ...own, is_compressed: false } },
      this.#decoder,
    );
  }

  #inflate(stored: Uint8Array, size: number): Uint8Array {
    return decompressPage(stored, size, this.#decoder.codec, this.#decoder.compressors);
  }

  #converted(raw: ArrayLike<unknown>): ArrayLike<unknown> {
    const { convert } = this.#leaf;
    if (convert === undefined) return raw;
    const values = new Array<unknown>(raw.length);
    for (let index = 0; index < raw.length; index++) values[index] = convert(raw[index] as never);
    return values;
  }
}

function checkedCount(header: PageHeader): number {
  const {
    data_page_header,
    data_page_header_v2,
    dictionary_page_header,
    uncompressed_page_size: size,
  } = header;
  const count = (data_page_header ?? data_page_header_v2 ?? dictionary_page_header)?.num_values ?? 0;
  const {
    num_nulls: nulls = 0,
    definition_levels_byte_length = 0,
    repetition_levels_byte_length = 0,
  } = data_page_header_v2 ?? {};
  const numbers = [count, size, nulls, definition_levels_byte_length, repetition_levels_byte_length];
  if (!numbers.every((number) => Number.isInteger(number) && number >= 0))
    throw corrupt('the header of a page is damaged');
  if (size > MAX_PAGE_BYTES || count > MAX_PAGE_VALUES)
    throw overLimit(`a page declares ${count} values in ${size} bytes`);
  return count;
}

function lookUp(indexes: ArrayLike<number>, dictionary: ArrayLike<unknown>): unknown[] {
  const values = new Array<unknown>(indexes.length);
  for (let at = 0; at < indexes.length; at++) {
    const value = dictionary[indexes[at]!];
    if (value === undefined) throw corrupt('an index passes the end of its dictionary');
    values[at] = value;
  }
  return values;
}
