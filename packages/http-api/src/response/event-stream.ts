import type { ServerResponse } from 'node:http';
import { toTaggedJson } from '@uncorded/api/internal';
import { bytesOf, Outflow } from '../buffers/outflow.js';
import { httpLimits } from '../limits.js';
import { inertHeaders } from './reply.js';

const overflowEvent = `event: overflow\ndata: ${JSON.stringify({
  code: 'WATCH_OVERFLOW',
  detail: 'This watcher fell too far behind. Watch again, and read again what it needs.',
})}\n\n`;

const headers = {
  'content-type': 'text/event-stream',
  'cache-control': 'no-store, no-transform',
  ...inertHeaders,
  // Tells nginx not to hold events back.
  'x-accel-buffering': 'no',
  connection: 'close',
};

/** As bytes, so that many streams can share it. */
export const dataEvent = (data: unknown): Uint8Array => bytesOf(`data: ${toTaggedJson(data)}\n\n`);

/** Server-sent events within the buffer budget. A reader that falls too far behind is told, and let go. */
export class EventStream {
  readonly #response: ServerResponse;
  readonly #outflow: Outflow;
  readonly #end: () => void;

  /** It sends `comment` at once, and calls `stop` once, when it ends. */
  constructor(response: ServerResponse, signal: AbortSignal, comment: string, stop: () => void) {
    const outflow = new Outflow(response.writeHead(200, headers));
    const keepAlive = setInterval(() => {
      if (outflow.backlogBytes === 0) outflow.write(': keep-alive\n\n');
    }, httpLimits.watchKeepAliveMs).unref();
    this.#response = response;
    this.#outflow = outflow;
    this.#end = () => {
      signal.removeEventListener('abort', this.#end);
      stop();
      clearInterval(keepAlive);
      outflow.end();
      cutAfterLinger(response);
    };
    signal.addEventListener('abort', this.#end);
    outflow.write(`: ${comment}\n\n`);
    if (response.req.method === 'HEAD') this.#end();
  }

  /** The event is made only if it will be sent. */
  send(event: () => string | Uint8Array): void {
    if (this.#outflow.backlogBytes > httpLimits.maxWatchBacklogBytes) {
      this.#outflow.write(overflowEvent);
      this.#end();
    } else if (!this.#response.destroyed) this.#outflow.write(event());
  }
}

/** A reader that has stopped for good must not keep its backlog in memory. */
function cutAfterLinger(response: ServerResponse): void {
  if (response.destroyed) return;
  const linger = setTimeout(() => response.destroy(), httpLimits.watchLingerMs).unref();
  response.once('close', () => clearTimeout(linger));
}
