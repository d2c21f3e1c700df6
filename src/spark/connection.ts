// The worker's half of the protocol in docs/spark.md. Message.java and WorkerSocket.java are the other half.

import { connect, type Socket } from 'node:net';
import { describe } from '../errors/describe.js';
import { RowpackError } from '../errors/error.js';
import { Inbox } from './inbox.js';

export const LOOPBACK = '127.0.0.1';
const PROTOCOL_VERSION = '1';

/** The kind and the body's length. */
const HEADER_BYTES = 8;

/** Bodies up to this size share one buffer. */
const USUAL_BODY_BYTES = 128 * 1024;

export const Kind = { check: 1, run: 2, schema: 3, rows: 4, end: 5, error: 6 } as const;

export interface Message {
  readonly kind: number;
  readonly body: Buffer;
}

/** Where the JVM that started this process waits, and the secret that it waits for. */
export interface Invitation {
  readonly port: number;
  readonly token: string;
}

/** The token is good for one connection, so it leaves the environment, where child processes would find it. */
export function takeInvitation(): Invitation {
  const {
    ROWPACK_WORKER_PROTOCOL: version,
    ROWPACK_WORKER_PORT: port,
    ROWPACK_WORKER_TOKEN: token,
  } = process.env;
  if (token === undefined) {
    throw new RowpackError(
      'INVALID_VALUE',
      'serve runs once, in a process that Rowpack.mapPartitions started',
    );
  }
  if (version !== PROTOCOL_VERSION) {
    throw new RowpackError(
      'INVALID_VALUE',
      `expected worker protocol ${PROTOCOL_VERSION}, got ${describe(version)}; use a jar and a package of one release`,
    );
  }
  delete process.env.ROWPACK_WORKER_TOKEN;
  return { port: Number(port), token };
}

export const connectionLost = (): RowpackError =>
  new RowpackError('CORRUPT_DATA', 'the connection to Spark closed before the task had finished');

/** Messages to and from the JVM. Neither direction runs ahead of its reader. */
export class Connection {
  private readonly socket: Socket;
  private readonly messages: AsyncGenerator<Message, undefined>;

  constructor({ port, token }: Invitation) {
    const inbox = new Inbox();
    this.socket = connect({ host: LOOPBACK, port, noDelay: true, onread: inbox.onread });
    // A broken connection shows as a failed send, or as the end of the messages.
    this.socket.on('error', () => undefined);
    this.socket.write(token);
    this.messages = splitMessages(inbox.chunksOf(this.socket));
  }

  /** A body is good until the next call. Gives undefined once the JVM has hung up. */
  async receive(): Promise<Message | undefined> {
    return (await this.messages.next()).value;
  }

  /** Settles when the system has taken the whole message. */
  send(kind: number, content: Uint8Array | string = ''): Promise<void> {
    const body = typeof content === 'string' ? Buffer.from(content) : content;
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32LE(kind, 0);
    header.writeUInt32LE(body.length, 4);
    return new Promise((resolve, reject) => {
      this.socket.cork();
      this.socket.write(header);
      this.socket.write(body, (error) => {
        if (error) reject(connectionLost());
        else resolve();
      });
      this.socket.uncork();
    });
  }

  /** Waits for the JVM to hang up. To close first, with input unread, could lose the last message sent. */
  async closed(): Promise<void> {
    let unwanted = await this.receive();
    while (unwanted !== undefined) unwanted = await this.receive();
  }
}

async function* splitMessages(chunks: AsyncIterator<Buffer, undefined>): AsyncGenerator<Message, undefined> {
  let rest: Buffer = Buffer.alloc(0);
  const header = Buffer.alloc(HEADER_BYTES);
  const usual = Buffer.alloc(USUAL_BODY_BYTES);

  async function fill(bytes: Buffer): Promise<boolean> {
    for (let filled = 0; filled < bytes.length;) {
      const chunk = rest.length > 0 ? rest : (await chunks.next()).value;
      if (chunk === undefined) return false;
      const copied = chunk.copy(bytes, filled);
      filled += copied;
      rest = chunk.subarray(copied);
    }
    return true;
  }

  while (await fill(header)) {
    const size = header.readUInt32LE(4);
    const body = size <= usual.length ? usual.subarray(0, size) : Buffer.allocUnsafe(size);
    if (!(await fill(body))) break;
    yield { kind: header.readUInt32LE(0), body };
  }
  return undefined;
}
