import fc from 'fast-check';
import xxh32 from 'lz4js/xxh32.js';
import { expect, it } from 'vitest';
import { checksumOf } from '../../src/cache/checksum.js';

it.for([
  ['', 0x02cc5d05],
  ['abc', 0x32d153ff],
  ['Nobody inspects the spammish repetition', 0xe2293b2f],
] as const)('gives the xxHash32 of "%s"', ([text, hash]) => {
  expect(checksumOf(new TextEncoder().encode(text))).toBe(hash);
});

it("agrees with LZ4's xxHash32 at any length and offset", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.nat(7), (whole, offset) => {
      const bytes = whole.subarray(offset);
      expect(checksumOf(bytes)).toBe(xxh32.hash(0, bytes, 0, bytes.length) >>> 0);
    }),
    { numRuns: 2000 },
  );
});

it.for([2 ** 18 - 1, 2 ** 18, 2 ** 18 + 16, 2 ** 20 + 23])(
  'agrees with it on %i bytes, about where the kernel takes over',
  (size) => {
    const bytes = Uint8Array.from({ length: size + 3 }, (_, at) => (at * at) % 251).subarray(3);
    expect(checksumOf(bytes)).toBe(xxh32.hash(0, bytes, 0, size) >>> 0);
  },
);
