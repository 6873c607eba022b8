import type { ServerResponse } from 'node:http';
import { toTaggedJson } from '@uncorded/client/protocol';
import type { StoreChange } from '@uncorded/store';
import { bytesOf, Outflow } from '../buffers/outflow.js';
import { httpLimits } from '../limits.js';
import { watchQuery } from '../request/queries.js';
import { inertHeaders } from '../response/reply.js';
import { route } from '../routing/route.js';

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
    const onChange = (change: StoreChange) => {
      if (stream.backlogBytes > httpLimits.maxWatchBacklogBytes) {
        stream.write(overflowEvent);
        end();
      } else if (!response.destroyed) stream.write(eventOf(change));
    };
    const stopWatching = member.store.watch(onChange, { ...query, shareValues: true });
    const stream = new Outflow(response.writeHead(200, headers));
    const keepAlive = setInterval(() => {
      if (stream.backlogBytes === 0) stream.write(': keep-alive\n\n');
    }, httpLimits.watchKeepAliveMs).unref();
    const end = () => {
      signal.removeEventListener('abort', end);
      stopWatching();
      clearInterval(keepAlive);
      stream.end();
      cutAfterLinger(response);
    };
    signal.addEventListener('abort', end);
    // A client that has this comment misses no later change.
    stream.write(': watching\n\n');
    if (request.method === 'HEAD') end();
  },
});

/** A reader that has stopped for good must not keep its backlog in memory. */
function cutAfterLinger(response: ServerResponse): void {
  if (response.destroyed) return;
  const linger = setTimeout(() => response.destroy(), httpLimits.watchLingerMs).unref();
  response.once('close', () => clearTimeout(linger));
}

let latest: { change: StoreChange; event: Uint8Array } | undefined;

/** The store tells all watchers of one change in a row, so they share the bytes made for the first. */
function eventOf(change: StoreChange): Uint8Array {
  if (latest && isSameChange(latest.change, change)) return latest.event;
  if (!latest) {
    queueMicrotask(() => {
      latest = undefined;
    });
  }
  latest = { change, event: bytesOf(`data: ${toTaggedJson(change)}\n\n`) };
  return latest.event;
}

function isSameChange(a: StoreChange, b: StoreChange): boolean {
  return (
    a.key === b.key &&
    a.collection === b.collection &&
    a.kind === b.kind &&
    a.type === b.type &&
    a.local === b.local &&
    a.value === b.value
  );
}
