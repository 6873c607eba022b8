import type { IncomingMessage, RequestListener } from 'node:http';
import type { Socket } from 'node:net';
import type { Account, BufferBudget } from '../buffers/budget.js';
import { httpLimits } from '../limits.js';

/** About what Node's objects take for a request with its response, and for a header. */
const REQUEST_BYTES = 3 * 1024;
const HEADER_BYTES = 64;
/** Node stops reading a connection once it has about this much of a body that nobody takes. */
const UNREAD_BODY_BYTES = 128 * 1024;

/**
 * Node hands over a pipelined request at once, and keeps its answer in memory until the earlier
 * ones have gone. This holds the request back instead, so a connection has one answer at a time.
 */
export function oneAtATime(budget: BufferBudget, listener: RequestListener): RequestListener {
  const queues = new WeakMap<Socket, Account>();

  function queueOf(socket: Socket): Account {
    const known = queues.get(socket);
    if (known) return known;
    const queue = budget.open();
    queue.onEvict = () => socket.destroy();
    socket.once('close', () => queue.close());
    queues.set(socket, queue);
    return queue;
  }

  return (request, response) => {
    if (response.socket) return listener(request, response);
    const { socket } = request;
    if (socket.destroyed) return;
    const queue = queueOf(socket);
    const waiting = { byteLength: memoryOf(request) };
    queue.hold(waiting);
    if (queue.bytes > httpLimits.maxPipelinedBytes) return queue.evict();
    // In a turn of its own, or a quick reader's whole queue would be answered without a pause.
    response.once('socket', () =>
      setImmediate(() => {
        queue.release(waiting);
        queue.noteProgress();
        if (!socket.destroyed) listener(request, response);
      }),
    );
  };
}

function memoryOf({ url, rawHeaders, headers }: IncomingMessage): number {
  const bodyBytes = headers['transfer-encoding']
    ? Infinity
    : Number(headers['content-length'] ?? 0);
  const headBytes = rawHeaders.reduce((sum, text) => sum + text.length + HEADER_BYTES, url!.length);
  return REQUEST_BYTES + headBytes + Math.min(bodyBytes, UNREAD_BODY_BYTES);
}
