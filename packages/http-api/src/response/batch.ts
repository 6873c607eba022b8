import type { ServerResponse } from 'node:http';
import { BATCH_TYPE } from '@uncorded/api/internal';
import { budgetOf } from '../buffers/budget.js';
import { Outflow, PIECE_BYTES } from '../buffers/outflow.js';
import type { BatchSink } from './part.js';
import { inertHeaders, reply } from './reply.js';

/** A batch starts no more requests while this much of its answer is unread. */
const MAX_BACKLOG_BYTES = 1024 * 1024;

const streamHeaders = {
  ...inertHeaders,
  'content-type': BATCH_TYPE,
  'cache-control': 'no-store',
  // Or nginx would keep the quick answers until the slow ones have come.
  'x-accel-buffering': 'no',
};

/** The answer to a batch. What is ready leaves at the end of each turn, so a slow request holds up no other. */
export class BatchAnswer implements BatchSink {
  readonly response: ServerResponse;
  #dueCount: number;
  #lines = '';
  #outflow: Outflow | undefined;

  constructor(response: ServerResponse, count: number) {
    this.response = response;
    this.#dueCount = count;
  }

  /** A promise while the reader is far behind. */
  get caughtUp(): Promise<void> | undefined {
    const outflow = this.#outflow;
    return outflow && outflow.backlogBytes > MAX_BACKLOG_BYTES ? outflow.drained() : undefined;
  }

  /** The budget lets one client overdraw it, which a batch must not do for answer after answer. */
  admitsLarge(bytes: number, isRead: boolean): boolean {
    const budget = budgetOf(this.response);
    if (isRead) return budget.hasRoomFor(bytes);
    if (this.#outflow?.backlogBytes && !budget.hasRoomFor(0)) this.response.destroy();
    return true;
  }

  add(line: string): void {
    const isFirstOfTurn = this.#lines === '';
    if (this.response.destroyed) return;
    this.#lines += line;
    if (--this.#dueCount === 0) this.#end();
    else if (this.#lines.length > PIECE_BYTES) this.#send();
    else if (isFirstOfTurn) setImmediate(() => this.#send());
  }

  #send(): void {
    if (this.#lines === '' || this.response.destroyed) return;
    this.#outflow ??= new Outflow(this.response.writeHead(200, streamHeaders));
    this.#outflow.write(this.#take());
  }

  #end(): void {
    if (!this.#outflow) {
      reply(this.response, 200, BATCH_TYPE, this.#take());
      return;
    }
    this.#send();
    this.#outflow.end();
  }

  #take(): string {
    const lines = this.#lines;
    this.#lines = '';
    return lines;
  }
}
