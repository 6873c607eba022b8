import type { ServerResponse } from 'node:http';
import { httpLimits } from './limits.js';
import { closed, Problem } from './problem.js';

/** The waits and watches in progress. */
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
    if (this.#held.size >= httpLimits.maxHeldRequests) {
      const detail = `${this.#held.size} waits and watches are open already. Try again later.`;
      throw new Problem('TOO_MANY_HELD_REQUESTS', detail);
    }
    const request = new AbortController();
    this.#held.set(request, options);
    // A pipelined response that never had its turn emits no `close`, but its request does.
    const release = () => {
      this.#held.delete(request);
      request.abort(closed());
    };
    response.once('close', release);
    response.req.once('error', release);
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
