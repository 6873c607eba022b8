import { setMaxListeners } from 'node:events';
import { type BatchSink, Part, type Responder } from '../response/part.js';
import { closed } from '../response/problem.js';

/** How long answering finished waits may block the event loop before it yields. */
const SLICE_MS = 10;

/** The waits and watches in progress. The store limits how many there are. */
export class HeldRequests {
  readonly #held = new Map<AbortController, { endsAtClose: boolean }>();
  readonly #batchSignals = new WeakMap<BatchSink, AbortSignal>();
  readonly #closing: AbortSignal;
  readonly #dueAnswers: (() => void)[] = [];

  constructor(closing: AbortSignal) {
    this.#closing = closing;
    closing.addEventListener('abort', () => {
      for (const [request, { endsAtClose }] of this.#held) if (endsAtClose) request.abort(closed());
    });
  }

  /** Gives a signal that aborts when the response ends, its client goes or the member closes. */
  hold(response: Responder, options = { endsAtClose: true }): AbortSignal {
    if (this.#closing.aborted || response.destroyed) throw closed();
    if (response instanceof Part) return this.#holdBatch(response.batch);
    const request = new AbortController();
    this.#held.set(request, options);
    // A client that stops sending looks the same as one that has gone, and must not keep its place.
    const { socket } = response.req;
    const hangUp = () => response.destroy();
    if (socket.readableEnded) setImmediate(hangUp);
    socket.once('end', hangUp);
    response.once('close', () => {
      socket.off('end', hangUp);
      this.#held.delete(request);
      // A plain call has ended by its answer, and an abort would only cost time.
      if (options.endsAtClose || !response.writableEnded) request.abort(closed());
    });
    return request.signal;
  }

  /** Waits for `arrival`, unless the client goes or the member closes first, and then answers. */
  async wait(
    response: Responder,
    arrival: (signal: AbortSignal) => Promise<void>,
    answer: () => void,
  ): Promise<void> {
    const signal = this.hold(response);
    try {
      await arrival(signal);
    } finally {
      // However the store reports the abort, the client is told why.
      signal.throwIfAborted();
    }
    await new Promise<void>((resolve, reject) => {
      const due = () => {
        try {
          signal.throwIfAborted();
          resolve(answer());
        } catch (error) {
          reject(error);
        }
      };
      if (this.#dueAnswers.push(due) === 1) queueMicrotask(() => this.#answerSome());
    });
  }

  /** Its requests share one signal. None of them waits for a key, so none ends at the close. */
  #holdBatch(batch: BatchSink): AbortSignal {
    const known = this.#batchSignals.get(batch);
    if (known) return known;
    const signal = this.hold(batch.response, { endsAtClose: false });
    setMaxListeners(0, signal);
    this.#batchSignals.set(batch, signal);
    return signal;
  }

  /** One write may end thousands of waits, and each decodes and encodes its value. */
  #answerSome(): void {
    const deadline = performance.now() + SLICE_MS;
    do this.#dueAnswers.shift()!();
    while (this.#dueAnswers.length > 0 && performance.now() < deadline);
    if (this.#dueAnswers.length > 0) setImmediate(() => this.#answerSome());
  }
}
