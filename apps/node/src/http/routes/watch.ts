import type { ServerResponse } from 'node:http';
import { httpLimits } from '../limits.js';
import { inertHeaders } from '../reply.js';
import { route } from '../route.js';
import { watchQuery } from '../schemas.js';
import { toTaggedJson } from '../tagged-json.js';

const overflowEvent = `event: overflow\ndata: ${JSON.stringify({
  code: 'WATCH_OVERFLOW',
  detail: 'This watcher fell too far behind. Watch again, and read again what it needs.',
})}\n\n`;

export const watchRoute = route({
  method: 'GET',
  path: '/v1/watch',
  query: watchQuery,
  about: {
    id: 'watch',
    summary: 'Watch changes',
    reply: {
      status: 200,
      description: 'Events whose data is `{ type, collection, kind, key, value, local }`.',
      content: { 'text/event-stream': undefined },
    },
  },
  handle({ member, held, request, response, query }) {
    const signal = held.hold(response);
    const stopWatching = member.store.watch((change) => {
      if (stream.backlogBytes > httpLimits.maxWatchBacklogBytes) end(overflowEvent);
      else stream.send(`data: ${toTaggedJson(change)}\n\n`);
    }, query);
    const stream = new EventStream(response);
    const end = (lastWords = '') => {
      stopWatching();
      stream.end(lastWords);
    };
    signal.addEventListener('abort', () => end());
    // A client that has this comment misses no later change.
    stream.send(': watching\n\n');
    if (request.method === 'HEAD') end();
  },
});

/** Server-sent events. Those of one turn of the event loop share a write. */
class EventStream {
  readonly #response: ServerResponse;
  readonly #keepAlive: NodeJS.Timeout;
  #unsent = '';
  #unsentBytes = 0;
  #ended = false;

  constructor(response: ServerResponse) {
    this.#response = response;
    response.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store, no-transform',
      ...inertHeaders,
      // Tells nginx not to hold events back.
      'x-accel-buffering': 'no',
      connection: 'close',
    });
    this.#keepAlive = setInterval(() => {
      if (this.backlogBytes === 0) this.send(': keep-alive\n\n');
    }, httpLimits.watchKeepAliveMs).unref();
  }

  get backlogBytes(): number {
    return this.#response.writableLength + this.#unsentBytes;
  }

  send(text: string): void {
    if (this.#ended) return;
    if (this.#unsent === '') setImmediate(() => this.#flush());
    this.#unsent += text;
    this.#unsentBytes += Buffer.byteLength(text);
  }

  end(lastWords: string): void {
    if (this.#ended) return;
    this.#ended = true;
    clearInterval(this.#keepAlive);
    this.#unsent += lastWords;
    this.#flush();
    const response = this.#response;
    if (response.destroyed) return;
    response.end();
    // A reader that has stopped for good must not keep its backlog in memory.
    const linger = setTimeout(() => response.destroy(), httpLimits.watchLingerMs).unref();
    response.once('close', () => clearTimeout(linger));
  }

  #flush(): void {
    if (this.#unsent !== '') this.#response.write(Buffer.from(this.#unsent));
    this.#unsent = '';
    this.#unsentBytes = 0;
  }
}
