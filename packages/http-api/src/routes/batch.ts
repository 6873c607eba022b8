import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  ASK_ALONE,
  type BatchedRequest,
  BatchReader,
  MAX_BATCH_BODY_BYTES,
  MAX_BATCH_REQUESTS,
  operations,
} from '@uncorded/api/internal';
import { readBytes } from '../request/body.js';
import { BatchAnswer } from '../response/batch.js';
import { Part } from '../response/part.js';
import { Problem, replyProblem } from '../response/problem.js';
import { rawPathOf } from '../routing/paths.js';
import { type Call, type Route, serveStream } from '../routing/route.js';
import { type Match, Router } from '../routing/router.js';
import { checkedPath, targetIn } from '../routing/target.js';

/** How long a batch may block the event loop before it yields. */
const SLICE_MS = 5;

/** It stays within the turn, whose writes share a frame. It must be called from a microtask. */
const afterMicrotasks = () => new Promise((resolve) => process.nextTick(resolve));

/** Runs each request of a batch on its own route, in order. The gate has judged their sender by the batch's headers. */
export function batchRoute(routes: readonly Route[]): Route {
  const router = new Router(routes.filter(({ isBatchable }) => isBatchable));

  function dispatch(call: Call, response: Part, match: Match | undefined) {
    const { member, held, request, mayReadData } = call;
    const { url } = response.req;
    checkedPath(url);
    if (!match) return response.send(ASK_ALONE);
    const { name, key, query } = targetIn(url, match);
    if ('wait' in query && query.wait) return response.send(ASK_ALONE);
    const own = { member, held, request, response, mayReadData, name, key, query };
    return match.route.handle(own as Call<object, never>);
  }

  /** Returns whether the request is still under way. */
  function start(call: Call, part: Part, match: Match | undefined): boolean {
    const fail = (error: unknown) => replyProblem(part, error, call.member.log);
    try {
      dispatch(call, part, match)?.catch(fail);
    } catch (error) {
      fail(error);
    }
    return !part.headersSent;
  }

  return serveStream(operations.store.batch, async (call) => {
    const requests = requestsIn(await readBytes(call, MAX_BATCH_BODY_BYTES));
    const answer = new BatchAnswer(call.response, requests.length);
    let sliceEndsAtMs = performance.now() + SLICE_MS;
    let unfinished: { route: Route | undefined; type: string | undefined } | undefined;
    for (let index = 0; index < requests.length && !call.response.destroyed; index++) {
      const request = requests[index]!;
      const { method, url, headers } = request;
      const match = method === 'HEAD' ? undefined : router.match(method, rawPathOf(url));
      const [route, type] = [match?.route, headers['content-type']];
      // Requests that are alike take as many steps to their change. Any other could overtake them.
      if (unfinished && (unfinished.route !== route || unfinished.type !== type)) {
        await afterMicrotasks();
        unfinished = undefined;
      }
      if (start(call, new Part(answer, request, index), match)) unfinished ??= { route, type };
      const pause = answer.caughtUp ?? (performance.now() > sliceEndsAtMs && nextTurn());
      if (!pause) continue;
      await pause;
      sliceEndsAtMs = performance.now() + SLICE_MS;
    }
  });
}

function requestsIn(body: Buffer): BatchedRequest[] {
  const reader = new BatchReader(body);
  const requests: BatchedRequest[] = [];
  while (!reader.isAtEnd && requests.length < MAX_BATCH_REQUESTS) requests.push(reader.request());
  if (reader.isAtEnd && requests.length > 0) return requests;
  const detail = `A batch holds from 1 to ${MAX_BATCH_REQUESTS} requests, one on each line.`;
  throw new Problem('INVALID_REQUEST', detail);
}
