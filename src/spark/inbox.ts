import type { OnReadOpts, Socket } from 'node:net';

const CHUNK_BYTES = 256 * 1024;

/** Reads a socket into one buffer, again and again. A stream would allocate a new one for each read. */
export class Inbox {
  readonly #buffer = Buffer.alloc(CHUNK_BYTES);
  #unread = 0;
  #wake: (() => void) | undefined;

  /** For `connect`. The socket pauses after each read. */
  readonly onread: OnReadOpts = {
    buffer: this.#buffer,
    callback: (size) => {
      this.#unread = size;
      this.#wake?.();
      return false;
    },
  };

  /** Each chunk is good until the next is asked for. They end when the socket does, for whatever reason. */
  async *chunksOf(socket: Socket): AsyncGenerator<Buffer, undefined> {
    socket.once('close', () => this.#wake?.());
    for (;;) {
      if (this.#unread === 0 && !socket.destroyed) {
        await new Promise<void>((resolve) => {
          this.#wake = resolve;
          socket.resume();
        });
      }
      if (this.#unread === 0) return undefined;
      yield this.#buffer.subarray(0, this.#unread);
      this.#unread = 0;
    }
  }
}
