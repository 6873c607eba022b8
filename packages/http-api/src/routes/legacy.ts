import type { ServerResponse } from 'node:http';
import { FOLLOWER_HEADER, legacyLimits, namesIn, StateFeed } from '@uncorded/legacy';
import type { Store } from '@uncorded/store';
import { Outflow } from '../buffers/outflow.js';
import { inertHeaders } from '../response/reply.js';
import type { Route } from '../routing/route.js';

const feeds = new WeakMap<Store, StateFeed>();

/** An original that has no set yet asks for `/sets/`. And `/sets/../` is meant for another route. */
const namesNoSet = /^\/sets\/(?:$|\.\.\/)/;

const headers = {
  'content-type': 'application/x-ndjson',
  'cache-control': 'no-store, no-transform',
  ...inertHeaders,
  // Tells nginx not to hold lines back.
  'x-accel-buffering': 'no',
  connection: 'close',
};

/** The stream of the original Uncorded. */
export const legacyRoutes: Route[] = [
  {
    method: 'GET',
    path: '/sets/:names{.*}',
    handle({ member: { store, log }, held, request, response }) {
      if (FOLLOWER_HEADER in request.headers) return refuse(response, 409);
      if (namesNoSet.test(request.url!)) return refuse(response, 404);
      const feed = feeds.get(store) ?? new StateFeed(store.bridge, log);
      feeds.set(store, feed);
      if (feed.isFull) return refuse(response, 503);
      let ending: AbortSignal;
      try {
        ending = held.hold(response);
      } catch {
        return refuse(response, 503);
      }
      response.writeHead(200, headers);
      if (request.method === 'HEAD') return void response.end();
      request.socket.setKeepAlive(true, legacyLimits.tcpKeepAliveMs);
      const names = namesIn(request.url!, store.bridge.names());
      feed.add(response, new Outflow(response), names, ending);
    },
  },
];

/** The original's reader would take any body for a line, and crash on it. */
function refuse(response: ServerResponse, status: number): void {
  response.writeHead(status, { 'content-length': 0 }).end();
}
