import type { ServerResponse } from 'node:http';
import { ASK_ALONE, answerLine, type BatchedRequest } from '@uncorded/api/internal';
import { PIECE_BYTES } from '../buffers/outflow.js';

export interface BatchSink {
  readonly response: ServerResponse;
  admitsLarge(bytes: number, isRead: boolean): boolean;
  add(line: string): void;
}

/** Where a route that does not stream reads its body, and writes its answer. */
export type Responder = ServerResponse | Part;

/** One request of a batch. It has the names of `ServerResponse`, so that a route serves either. */
export class Part {
  headersSent = false;
  #headers = '';
  readonly #index: number;

  constructor(
    readonly batch: BatchSink,
    readonly req: BatchedRequest,
    index: number,
  ) {
    this.#index = index;
  }

  get destroyed(): boolean {
    return this.batch.response.destroyed;
  }

  destroy(): void {
    this.batch.response.destroy();
  }

  /** The value must be fit for a query. */
  setHeader(name: string, value: string | number): void {
    this.#headers += `${this.#headers && '&'}${name}=${value}`;
  }

  /** Text must be JSON. */
  send(status: number, body?: string | Uint8Array): void {
    const { batch } = this;
    const isRead = this.req.method === 'GET';
    const fits = !body || body.length <= PIECE_BYTES || batch.admitsLarge(body.length, isRead);
    this.headersSent = true;
    if (fits) batch.add(answerLine(this.#index, status, this.#headers, body));
    else this.send(ASK_ALONE);
  }
}
