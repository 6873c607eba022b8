// What undici calls as the answer to a lone request arrives.

import type { IncomingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import type { Answer, Attempt } from './attempt.js';
import { ClientError } from './errors.js';
import { limits } from './limits.js';

export type Controller = Dispatcher.DispatchController;

/** Gathers an answer's body. */
export abstract class Receiver implements Dispatcher.DispatchHandler {
  protected readonly url: string;
  /** While the request is under way. */
  protected controller: Controller | undefined;
  protected status = 0;
  protected headers: IncomingHttpHeaders = {};
  #chunks: Buffer[] = [];
  #bytes = 0;

  constructor(url: string) {
    this.url = url;
  }

  abstract onRequestStart(controller: Controller): void;
  protected abstract ended(answer: Answer): void;
  protected abstract failed(error: Error): void;

  onResponseStart(_: Controller, status: number, headers: IncomingHttpHeaders): void {
    this.status = status;
    this.headers = headers;
  }

  onResponseData(controller: Controller, chunk: Buffer): void {
    this.#bytes += chunk.length;
    this.#chunks.push(chunk);
    if (this.#bytes > limits.maxReplyBytes) controller.abort(replyTooLarge());
  }

  onResponseEnd(): void {
    const { status, headers, url } = this;
    this.controller = undefined;
    this.ended({ status, headers, body: this.takeBody(), url });
  }

  onResponseError(_: Controller, error: Error): void {
    this.controller = undefined;
    this.failed(error);
  }

  protected takeBody(): Buffer {
    const chunks = this.#chunks;
    this.#chunks = [];
    this.#bytes = 0;
    return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
  }
}

/** Resolves its attempt with the whole answer. */
export class WholeReceiver<Body = Buffer> extends Receiver {
  protected readonly attempt: Attempt<Body>;

  constructor(url: string, attempt: Attempt<Body>) {
    super(url);
    this.attempt = attempt;
    attempt.onAbandoned = (reason) => this.controller?.abort(reason);
  }

  onRequestStart(controller: Controller): void {
    this.controller = controller;
    if (this.attempt.isOver) controller.abort(new Error('The call has ended.'));
    else this.attempt.wasSent = true;
  }

  protected ended(answer: Answer): void {
    this.attempt.resolve(answer);
  }

  protected failed(error: Error): void {
    this.attempt.fail(error);
  }
}

/** Resolves its attempt with the headers of a 2xx, and with the whole of any other answer. */
export class StreamReceiver extends WholeReceiver<Readable> {
  #body: Readable | undefined;

  override onResponseStart(controller: Controller, status: number, headers: IncomingHttpHeaders) {
    super.onResponseStart(controller, status, headers);
    if (status < 200 || status >= 300) return;
    this.#body = new Readable({
      read: () => controller.resume(),
      destroy: (error, done) => {
        this.controller?.abort(error ?? new Error('The answer was not read to its end.'));
        done(error);
      },
    });
    // The body may fail before anyone reads it. A later reader finds it destroyed.
    this.#body.on('error', () => {});
    this.attempt.resolve({ status, headers, body: this.#body, url: this.url });
  }

  override onResponseData(controller: Controller, chunk: Buffer): void {
    if (!this.#body) super.onResponseData(controller, chunk);
    else if (!this.#body.push(chunk)) controller.pause();
  }

  protected override ended(answer: Answer): void {
    if (this.#body) this.#body.push(null);
    else super.ended(answer);
  }

  protected override failed(error: Error): void {
    super.failed(error);
    this.#body?.destroy(error);
  }
}

export function replyTooLarge(): ClientError {
  return new ClientError('BAD_ANSWER', `The answer is over ${limits.maxReplyBytes} bytes.`);
}
