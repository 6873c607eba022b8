import {
  ASK_ALONE,
  BATCH_TYPE,
  BatchReader,
  operations,
  requestLine,
} from '@uncorded/api/internal';
import type { Answer, Attempt, Request } from './attempt.js';
import { ClientError } from './errors.js';
import { limits } from './limits.js';
import { type Controller, Receiver, WholeReceiver } from './receivers.js';

const NEWLINE = 0x0a;
const { method, path } = operations.store.batch;
const headers = { 'content-type': BATCH_TYPE };

type Dispatch = (request: Request, receiver: Receiver) => void;

const lengthOf = ({ path, body }: Request) => path.length + (body?.length ?? 0);

/** A member drops a change that it holds only when the connection ends, which a batch's does not for one call. */
const mayBeWithdrawn = ({ signal, waitMs, isRead }: Request) => !!signal && !!waitMs && !isRead;

/** Sends the calls that one turn makes to one member in a single request. Each keeps its own outcome. */
export class Batches {
  readonly url: string;
  readonly #dispatch: Dispatch;
  #gathered: Attempt[] = [];
  #length = 0;
  #isDue = false;
  #refusedAtMs: number | undefined;

  constructor(url: string, dispatch: Dispatch) {
    this.url = url;
    this.#dispatch = dispatch;
  }

  send(attempt: Attempt): void {
    const { request } = attempt;
    const length = lengthOf(request);
    const fits = request.isBatchable && length <= limits.maxBatchedLength;
    if (!fits || mayBeWithdrawn(request) || this.#isRefused) {
      // Or it would always overtake the calls before it.
      this.#sendGathered();
      this.sendAlone(attempt);
      return;
    }
    this.#length += length;
    const count = this.#gathered.push(attempt);
    if (count === limits.batchCalls || this.#length > limits.batchLength) this.#sendGathered();
    else if (!this.#isDue) {
      this.#isDue = true;
      setImmediate(this.#endTurn);
    }
  }

  sendAlone(attempt: Attempt): void {
    this.#dispatch(attempt.request, new WholeReceiver(this.url, attempt));
  }

  /** By a member of an earlier release, or by a proxy. Either may be replaced, so this lapses. */
  refused(): void {
    this.#refusedAtMs = performance.now();
  }

  get #isRefused(): boolean {
    const atMs = this.#refusedAtMs;
    return atMs !== undefined && performance.now() - atMs < limits.batchRetryMs;
  }

  readonly #endTurn = () => {
    this.#isDue = false;
    this.#sendGathered();
  };

  #sendGathered(): void {
    const attempts = this.#gathered.filter(({ isOver }) => !isOver);
    this.#gathered = [];
    this.#length = 0;
    if (attempts.length < 2) {
      for (const attempt of attempts) this.sendAlone(attempt);
      return;
    }
    let body = '';
    for (const { request } of attempts) {
      body += requestLine(request.method, request.path, request.body);
    }
    this.#dispatch({ method, path, headers, body }, new BatchReceiver(this, attempts));
  }
}

/** Hands each call of a batch its answer, as soon as that line is whole. */
class BatchReceiver extends Receiver {
  readonly #batches: Batches;
  /** By their number. One that is answered, or has gone another way, leaves a gap. */
  readonly #attempts: (Attempt | undefined)[];

  constructor(batches: Batches, attempts: Attempt[]) {
    super(batches.url);
    this.#batches = batches;
    this.#attempts = attempts;
    const onAbandoned = (reason: Error) => this.#stopIfUnwanted(reason);
    for (const attempt of attempts) attempt.onAbandoned = onAbandoned;
  }

  onRequestStart(controller: Controller): void {
    this.controller = controller;
    if (!this.#attempts.some((attempt) => attempt!.isOver)) {
      for (const attempt of this.#attempts) attempt!.wasSent = true;
      return;
    }
    // A call that ended while this connected counts as never sent, so the body must not leave.
    const others = this.#takeOpen();
    controller.abort(new Error('A call has ended.'));
    for (const attempt of others) this.#resend(attempt, 'send');
  }

  override onResponseData(controller: Controller, chunk: Buffer): void {
    const end = this.#hasLines ? chunk.lastIndexOf(NEWLINE) + 1 : 0;
    if (end > 0) {
      super.onResponseData(controller, chunk.subarray(0, end));
      this.#handOut(new BatchReader(this.takeBody()));
    }
    if (end < chunk.length) super.onResponseData(controller, chunk.subarray(end));
  }

  protected ended(answer: Answer): void {
    const { status, url } = answer;
    // Such a refusal comes before any call is run, and may not hold for a lone request.
    const isRefused = status >= 300 && status < 500 && status !== 408;
    if (isRefused) this.#batches.refused();
    for (const attempt of this.#takeOpen()) {
      if (isRefused) this.#resend(attempt, 'sendAlone');
      else if (status >= 300) attempt.resolve(answer);
      else if (this.#hasLines) attempt.fail(new Error('the answer was cut short'));
      else {
        const message = `The answer is not that of a batch. Check that ${url} is a member.`;
        attempt.fail(new ClientError('BAD_ANSWER', message, { status, url }));
      }
    }
  }

  protected failed(error: Error): void {
    for (const attempt of this.#takeOpen()) attempt.fail(error);
  }

  get #hasLines(): boolean {
    return this.status === 200 && this.headers['content-type'] === BATCH_TYPE;
  }

  #handOut(reader: BatchReader): void {
    while (!reader.isAtEnd) {
      const { index, status, headers, body } = reader.answer();
      const attempt = this.#attempts[index];
      if (!attempt) continue;
      this.#attempts[index] = undefined;
      if (status === ASK_ALONE) this.#resend(attempt, 'sendAlone');
      else attempt.resolve({ status, headers, body, url: this.url });
    }
    const isUnwanted = this.#attempts.some((attempt) => attempt?.isOver);
    if (isUnwanted) this.#stopIfUnwanted(new Error('The other calls have ended.'));
  }

  /** The member then ends those calls, as it does when a lone request's client goes. */
  #stopIfUnwanted(reason: Error): void {
    if (this.#attempts.every((attempt) => !attempt || attempt.isOver))
      this.controller?.abort(reason);
  }

  #takeOpen(): Attempt[] {
    return this.#attempts.splice(0).filter((it): it is Attempt => it?.isOver === false);
  }

  /** Not from within undici's callback, which is in the midst of its queue. */
  #resend(attempt: Attempt, how: 'send' | 'sendAlone'): void {
    attempt.wasSent = false;
    attempt.onAbandoned = undefined;
    queueMicrotask(() => attempt.isOver || this.#batches[how](attempt));
  }
}
