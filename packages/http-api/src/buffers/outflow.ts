import type { ServerResponse } from 'node:http';
import { type Account, accountFor } from './budget.js';

/** One write to the socket. Each that completes shows that the client still reads. */
export const PIECE_BYTES = 64 * 1024;

const encoder = new TextEncoder();

/** Not `Buffer.from`, whose small results each keep a whole slab of Node's pool alive. */
export const bytesOf = (data: string | Uint8Array): Uint8Array =>
  typeof data === 'string' ? encoder.encode(data) : data;

/**
 * Sends the body of a response at its reader's pace, and charges what waits to the budget.
 * If the budget evicts it, the connection is cut.
 */
export class Outflow {
  readonly #response: ServerResponse;
  readonly #account: Account;
  #queue: Uint8Array[] = [];
  /** How much of the first in the queue has gone. */
  #sentBytes = 0;
  #isSending = false;
  #isEnding = false;
  #onDrained: (() => void)[] = [];

  constructor(response: ServerResponse, account = accountFor(response)) {
    this.#response = response;
    this.#account = account;
    account.onEvict = () => {
      this.#queue = [];
      response.destroy();
    };
    response.once('close', () => {
      this.#queue = [];
      this.#reportDrained();
    });
  }

  get backlogBytes(): number {
    return this.#account.bytes;
  }

  /** Bytes are not copied, so many outflows can share them. Those of one turn share a write. */
  write(data: string | Uint8Array): void {
    if (this.#isEnding || this.#response.destroyed) return;
    const bytes = bytesOf(data);
    this.#queue.push(bytes);
    this.#account.hold(bytes);
    this.#wake();
  }

  /** Ends the response after what was written. */
  end(): void {
    if (this.#isEnding) return;
    this.#isEnding = true;
    this.#wake();
  }

  /** Resolves once all that was written has gone, or the client has. */
  async drained(): Promise<void> {
    if (this.#queue.length > 0) await new Promise<void>((done) => this.#onDrained.push(done));
  }

  #wake(): void {
    if (this.#isSending) return;
    this.#isSending = true;
    setImmediate(() => this.#sendPiece());
  }

  #sendPiece(): void {
    this.#joinSmallBuffers();
    if (this.#response.destroyed) return;
    const [first] = this.#queue;
    if (!first) {
      this.#isSending = false;
      if (this.#isEnding) this.#response.end();
      this.#reportDrained();
      return;
    }
    const piece = first.subarray(this.#sentBytes, this.#sentBytes + PIECE_BYTES);
    this.#response.write(piece, (error) => {
      if (error) return;
      this.#account.noteProgress();
      this.#sentBytes += piece.length;
      if (this.#sentBytes === first.length) {
        this.#sentBytes = 0;
        this.#queue.shift();
        this.#account.release(first);
      }
      this.#sendPiece();
    });
  }

  #joinSmallBuffers(): void {
    let count = 0;
    let bytes = 0;
    for (const { length } of this.#queue) {
      bytes += length;
      if (bytes > PIECE_BYTES) break;
      count++;
    }
    if (count < 2) return;
    const joined = Buffer.concat(this.#queue.slice(0, count));
    for (const part of this.#queue.splice(0, count, joined)) this.#account.release(part);
    this.#account.hold(joined);
  }

  #reportDrained(): void {
    for (const done of this.#onDrained.splice(0)) done();
  }
}
