// Bytes to text, in the encodings that people's files really have.

import { RowpackError } from '../../errors/error.js';
import { mismatch, toError } from '../../errors/failure.js';
import { concat, hexOf } from '../../row/bytes.js';
import { ByteReader } from '../bytes/byte-reader.js';
import { countLines } from './lines.js';

/** Records are parsed a piece at a time. Small pieces let their values die young, which is cheap. */
const PIECE_BYTES = 64 * 1024;

const WINDOWS_1252 = 'windows-1252';

/** Its bytes 0x80 to 0x9F, which some versions of Node decode as Latin-1. */
const WINDOWS_1252_BLOCK = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Western text has no such runs, nor UTF-8's pairs; other code pages and mixed files do. */
const NOT_WESTERN = /[À-ÿ]{4}|[^\0-\x7f]{6}|Ã[\xa0-\xbf]/;

const NOT_TEXT: readonly [start: RegExp, what: string][] = [
  [/^1f8b/, 'compressed with gzip; decompress it first'],
  [/^(504b0304|d0cf11e0)/, 'a workbook or an archive; save the sheet as CSV'],
  [/^(fffe0000|0000feff)/, 'UTF-32; save it as UTF-8'],
  [/^89524f57/, 'a .rows file'],
];

/** Pieces of text without the byte-order mark. Bytes that do not decode are an error, never U+FFFD. */
export async function* decodeText(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  encoding: string | undefined,
): AsyncGenerator<string> {
  const reader = new ByteReader(chunks);
  try {
    const decoder = new Decoder(name, markedEncoding(await reader.peek(4), name) ?? encoding);
    for (
      let piece = await reader.next(PIECE_BYTES);
      piece.length > 0;
      piece = await reader.next(PIECE_BYTES)
    ) {
      yield decoder.decode(piece, true);
    }
    yield decoder.decode(new Uint8Array(0), false);
  } finally {
    await reader.close();
  }
}

/** By the byte-order mark, or else by the zero bytes that ASCII has in UTF-16. */
function markedEncoding(start: Uint8Array, name: string): string | undefined {
  const hex = hexOf(start);
  const [, what] = NOT_TEXT.find(([pattern]) => pattern.test(hex)) ?? [];
  if (what !== undefined) throw new RowpackError('PARSE_ERROR', `${name} is ${what}`);
  if (/^(fffe|..00..00)/.test(hex)) return 'utf-16le';
  if (/^(feff|00..00)/.test(hex)) return 'utf-16be';
  return hex.startsWith('efbbbf') ? 'utf-8' : undefined;
}

function strictDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw toError(
      mismatch("an encoding such as 'utf-8' or 'windows-1251' for the option encoding", encoding, ''),
    );
  }
}

/** With no encoding given, the first bytes beyond ASCII decide between UTF-8 and Windows-1252. */
class Decoder {
  #decoder: TextDecoder;
  #isDecided: boolean;
  #isGuess = false;
  /** The start of the deciding character, when a piece ended inside it. */
  #held: Uint8Array = new Uint8Array(0);
  #line = 1;

  constructor(
    private readonly name: string,
    encoding: string | undefined,
  ) {
    this.#decoder = strictDecoder(encoding ?? 'utf-8');
    this.#isDecided = encoding !== undefined;
  }

  decode(piece: Uint8Array, hasMore: boolean): string {
    const text = this.#decodeDecided(this.#isDecided ? piece : this.#decide(piece, hasMore), hasMore);
    const odd = this.#isGuess ? text.search(NOT_WESTERN) : -1;
    if (odd >= 0) throw this.#refuse('neither UTF-8 nor Windows-1252', text.slice(0, odd));
    this.#line += countLines(text);
    return text;
  }

  /** Returns the bytes that can be decoded now. */
  #decide(piece: Uint8Array, hasMore: boolean): Uint8Array {
    const bytes = this.#held.length === 0 ? piece : concat([this.#held, piece]);
    let at = 0;
    while (at < bytes.length && bytes[at]! < 0x80) at++;
    if (at === bytes.length) return bytes;
    const size = bytes[at]! >= 0xf0 ? 4 : bytes[at]! >= 0xe0 ? 3 : 2;
    if (hasMore && at + size > bytes.length) {
      this.#held = bytes.subarray(at);
      return bytes.subarray(0, at);
    }
    this.#isDecided = true;
    try {
      strictDecoder('utf-8').decode(bytes.subarray(at, at + size));
    } catch {
      this.#decoder = strictDecoder(WINDOWS_1252);
      this.#isGuess = true;
    }
    return bytes;
  }

  #decodeDecided(bytes: Uint8Array, stream: boolean): string {
    const { encoding } = this.#decoder;
    try {
      const text = this.#decoder.decode(bytes, { stream });
      if (encoding !== WINDOWS_1252) return text;
      return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252_BLOCK[control.charCodeAt(0) - 0x80]!);
    } catch {
      // The piece may start inside a character, which is not the fault that is looked for.
      const lenient = new TextDecoder(encoding).decode(bytes).replace(/^\ufffd+/, '');
      throw this.#refuse(`not ${encoding.toUpperCase()}`, lenient.split('\ufffd', 1)[0]!);
    }
  }

  #refuse(verdict: string, before: string): RowpackError {
    const advice = "if it has another encoding, name that in the option encoding, such as 'windows-1251'";
    const line = this.#line + countLines(before);
    return new RowpackError('PARSE_ERROR', `the text is ${verdict}; ${advice} (${this.name}, line ${line})`);
  }
}
