import type { ServerResponse } from 'node:http';
import { closed } from './problem.js';

/** The waits and watches in progress. The store limits how many there are. */
export class HeldRequests {
  readonly #held = new Map<AbortController, { endsAtClose: boolean }>();
  readonly #closing: AbortSignal;

  constructor(closing: AbortSignal) {
    this.#closing = closing;
    closing.addEventListener('abort', () => {
      for (const [request, { endsAtClose }] of this.#held) if (endsAtClose) request.abort(closed());
    });
  }

  /** Gives a signal that aborts when the response ends, its client goes or the member closes. */
  hold(response: ServerResponse, options = { endsAtClose: true }): AbortSignal {
    if (this.#closing.aborted || response.destroyed) throw closed();
    const request = new AbortController();
    this.#held.set(request, options);
    response.once('close', () => {
      this.#held.delete(request);
      request.abort(closed());
    });
    return request.signal;
  }

  /** Runs a wait of the store for as long as its answer has somewhere to go. */
  async wait<T>(response: ServerResponse, start: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const signal = this.hold(response);
    try {
      return await start(signal);
    } finally {
      // However the store reports the abort, the client is told why.
      signal.throwIfAborted();
    }
  }
}
