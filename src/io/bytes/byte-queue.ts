import { concat } from '../../row/bytes.js';

/** Chunks that read as one run of bytes. Only what straddles two chunks is copied. */
export class ByteQueue {
  readonly #chunks: Uint8Array[] = [];
  length = 0;

  /** The queue keeps the chunk, which must not change afterwards. */
  push(chunk: Uint8Array): void {
    if (chunk.length > 0) this.#chunks.push(chunk);
    this.length += chunk.length;
  }

  /** The first `size` bytes, or all of them when there are fewer. */
  peek(size: number): Uint8Array {
    const wanted = Math.min(size, this.length);
    if (wanted === 0) return new Uint8Array(0);
    if (this.#chunks[0]!.length < wanted) this.#chunks.unshift(concat(this.#remove(wanted)));
    return this.#chunks[0]!.subarray(0, wanted);
  }

  /** `size` is at most `length`. */
  skip(size: number): void {
    this.#remove(size);
    this.length -= size;
  }

  #remove(size: number): Uint8Array[] {
    const chunks = this.#chunks;
    let count = 0;
    let left = size;
    while (left > 0 && chunks[count]!.length <= left) left -= chunks[count++]!.length;
    const removed = chunks.splice(0, count);
    if (left > 0) {
      removed.push(chunks[0]!.subarray(0, left));
      chunks[0] = chunks[0]!.subarray(left);
    }
    return removed;
  }
}
